"""Ends the process soon after a signal, whatever Python is doing.

Python runs its handlers only between bytecodes, and one call into NumPy or a library can last
seconds. So the handler here also sets a timer. If the process has not ended by then, a second
handler removes the unfinished files, writes the last words, and exits. Both use only calls that
are safe in a handler, and memory that is never freed.
"""

from libc.signal cimport SIGALRM
from libc.string cimport memset, strlen
from posix.signal cimport sigaction, sigaction_t, sigemptyset
from posix.time cimport ITIMER_REAL, itimerval, setitimer
from posix.unistd cimport _exit, unlink, write

cdef extern from "Python.h":
    int PyErr_SetInterruptEx(int number) noexcept nogil

cdef enum:
    TEXT_BYTES = 4096
    MOST_FILES = 8
    STANDARD_ERROR = 2

cdef volatile int first_signal = 0
cdef itimerval grace
cdef char last_words[TEXT_BYTES]
cdef char unfinished[MOST_FILES][TEXT_BYTES]


def catch(int number, double seconds):
    """Stand in front of Python's handler of this signal, which gets ``seconds`` to finish."""
    grace.it_value.tv_sec = <long>seconds
    grace.it_value.tv_usec = <long>(seconds % 1 * 1e6)
    _handle(number, _on_signal)


def received():
    """The first signal that was caught, or 0."""
    return first_signal


def set_last_words(bytes text):
    _store(last_words, text[:TEXT_BYTES - 1])


def add_unfinished(bytes path):
    """Give the place of a file that is to be removed, or -1 if there is none for it."""
    cdef int place
    for place in range(MOST_FILES):
        if not unfinished[place][0] and len(path) < TEXT_BYTES:
            _store(unfinished[place], path)
            return place
    return -1


def drop_unfinished(int place):
    if 0 <= place < MOST_FILES:
        unfinished[place][0] = 0


cdef void _store(char* target, bytes text):
    """The first byte comes last, so that a handler never sees half of a text."""
    cdef const char* letters = text
    cdef volatile char* first = target
    cdef Py_ssize_t place
    first[0] = 0
    for place in range(1, len(text) + 1):
        first[place] = letters[place]
    first[0] = letters[0]


cdef void _handle(int number, void (*handler)(int) noexcept nogil) noexcept nogil:
    cdef sigaction_t action
    memset(&action, 0, sizeof(action))
    sigemptyset(&action.sa_mask)
    action.sa_handler = handler
    sigaction(number, &action, NULL)


cdef void _on_signal(int number) noexcept nogil:
    global first_signal
    # A second Ctrl-C would only break into the cleaning up.
    if not first_signal:
        first_signal = number
        _handle(SIGALRM, _on_timer)
        setitimer(ITIMER_REAL, &grace, NULL)
        PyErr_SetInterruptEx(number)


cdef void _on_timer(int number) noexcept nogil:
    cdef int place
    for place in range(MOST_FILES):
        if unfinished[place][0]:
            unlink(unfinished[place])
    write(STANDARD_ERROR, last_words, strlen(last_words))
    _exit(128 + first_signal)
