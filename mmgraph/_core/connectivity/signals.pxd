# A linear pass runs on the calling thread, where it must look for Ctrl-C itself.

from cpython.exc cimport PyErr_CheckSignals

cdef enum:
    STEPS_BETWEEN_CHECKS = 1 << 16


cdef inline int check_signals(size_t step) except -1 nogil:
    if step % STEPS_BETWEEN_CHECKS == STEPS_BETWEEN_CHECKS - 1:
        with gil:
            PyErr_CheckSignals()
    return 0
