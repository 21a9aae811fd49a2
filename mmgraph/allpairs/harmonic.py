"""Harmonic closeness, exact or from a sample, in the layout's units."""

import numpy as np
from numpy.typing import NDArray

from mmgraph.allpairs import twins
from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import Ids, as_ids

# Finding twins costs about as much as sweeping this many sources in batches.
_WORTH_FINDING_TWINS = 4096


def of_all(search: Searcher) -> NDArray[np.float64]:
    return of(search, np.arange(search.layout.n, dtype=np.int32))


def of(search: Searcher, sources: Ids) -> NDArray[np.float64]:
    """The sources are distinct. One of each class of twins is swept."""
    if len(sources) < min(search.layout.n, _WORTH_FINDING_TWINS):
        return search.many.harmonic(sources)
    swept, places = np.unique(twins.first_twins(search.layout)[sources], return_inverse=True)
    return search.many.harmonic(as_ids(swept))[places]


def sampled(search: Searcher, targets: Ids) -> tuple[NDArray[np.float64], ...]:
    """Estimates from the distances *to* random vertices, and their standard errors."""
    layout, size = search.layout, len(targets)
    # The terms are relative to the lightest edge, so that no square overflows.
    sums, squares = search.reversed().many.columns(targets)
    variance = np.maximum(squares - sums**2 / size, 0) / (size - 1)
    scale = layout.n / layout.lightest
    return scale * sums / size, scale * np.sqrt(variance / size * (1 - size / layout.n))
