/* Walks the tree of fronts. The order of the sums is the same for any number of threads. */
#include "common.h"
#include "ldl.h"

/* A subtree with less work than this goes to one thread whole. */
static double share(const Plan *plan)
{
    return plan->work / (16 * thread_count());
}

/* Above the small subtrees, whoever ends a front's last child goes on to the front. */
void visit_upwards(const Plan *plan, Visit *visit, void *context)
{
    int *children_done = ZEROS(int, plan->fronts), *root = ZEROS(int, plan->fronts), roots = 0;
    for (int f = 0; f < plan->fronts; f++) {
        const Front *front = &plan->front[f];
        const int parent_large = front->parent < 0 || plan->front[front->parent].work > share(plan);
        if (parent_large && (front->work <= share(plan) || !front->children)) root[roots++] = f;
    }
#pragma omp parallel for schedule(dynamic) num_threads(thread_count())
    for (int r = 0; r < roots; r++) {
        for (int f = plan->front[root[r]].subtree; f <= root[r]; f++) visit(f, context);
        for (int f = plan->front[root[r]].parent; f >= 0; f = plan->front[f].parent) {
            if (__atomic_add_fetch(&children_done[f], 1, __ATOMIC_ACQ_REL) <
                plan->front[f].children)
                break;
            visit(f, context);
        }
    }
    free(children_done), free(root);
}

static void descend(const Plan *plan, int top, Visit *visit, void *context)
{
    const Front *front = &plan->front[top];
    if (front->work <= share(plan) || thread_count() == 1) {
        for (int f = top; f >= front->subtree; f--) visit(f, context);
        return;
    }
    visit(top, context);
    for (int c = front->first_child; c >= 0; c = plan->front[c].sibling) {
#pragma omp task
        descend(plan, c, visit, context);
    }
}

void visit_downwards(const Plan *plan, Visit *visit, void *context)
{
#pragma omp parallel num_threads(thread_count())
#pragma omp single
    for (int f = plan->fronts - 1; f >= 0; f = plan->front[f].subtree - 1)
        descend(plan, f, visit, context);
}
