/* CalculiX starts threads for every copy of an array, even when it is given one. That takes
 * longer than the copy, and far longer on a busy machine, so such work is done on the spot. */
#include <pthread.h>

#include "common.h"

typedef void *Work(void *);
Work resultsmechmt, mafillsmmt;
int __real_pthread_create(pthread_t *thread, const pthread_attr_t *options, Work *work, void *part);
int __real_pthread_join(pthread_t thread, void **result);

int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *options, Work *work, void *part)
{
    /* A part is the number of its thread. The last needs none: the caller would only wait. */
    if ((work == resultsmechmt || work == mafillsmmt) && INT(part, 0) < thread_count() - 1)
        return __real_pthread_create(thread, options, work, part);
    *thread = pthread_self();
    work(part);
    return 0;
}

int __wrap_pthread_join(pthread_t thread, void **result)
{
    return pthread_equal(thread, pthread_self()) ? 0 : __real_pthread_join(thread, result);
}
