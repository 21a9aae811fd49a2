# A cdef function that returns one of these "void" types is compiled for that instruction set,
# together with everything that it calls. dispatch.pxi picks among the three.

cdef extern from "simd.h" nogil:
    ctypedef void portable_void "MM_PORTABLE void"
    ctypedef void avx2_void "MM_AVX2 void"
    ctypedef void avx512_void "MM_AVX512 void"
    int mm_widest_level()

cdef enum:
    PORTABLE = 0
    AVX2 = 1
    AVX512 = 2
