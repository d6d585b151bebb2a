#pragma once

/* Which part of one of CalculiX's jobs this thread is doing, and of how many. */
typedef struct {
    int index, count;
} Part;

extern _Thread_local Part own_part;
