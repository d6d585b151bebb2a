/* CalculiX starts threads for every copy of an array, which takes longer than the copy. Here the
 * parts of such a job wait until it joins the first, and the threads that we keep then share them.
 */
#include "threads.h"

#include <pthread.h>

#include "common.h"

typedef void *Work(void *);
static struct {
    Work *work;
    void *argument;
} *waiting;
static int parts;
_Thread_local Part own_part = {0, 1};

int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *options, Work *work,
                          void *argument)
{
    RESIZE(waiting, parts + 1);
    waiting[parts].work = work, waiting[parts++].argument = argument;
    return 0;
}

int __wrap_pthread_join(pthread_t thread, void **result)
{
    const int count = parts;
    if (!count) return 0;
    parts = 0;
#pragma omp parallel for schedule(static, 1) num_threads(thread_count())
    for (int k = 0; k < count; k++) {
        own_part = (Part){k, count};
        waiting[k].work(waiting[k].argument);
        own_part = (Part){0, 1};
    }
    return 0;
}
