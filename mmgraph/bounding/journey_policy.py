"""Where to put landmarks when journeys may change mode. Nothing here can make an answer wrong."""

import math

import numpy as np

from mmgraph.bounding import journey_landmarks
from mmgraph.bounding.journey_landmarks import JourneyLandmarks, Place
from mmgraph.bounding.pair_policy import PairPolicy
from mmgraph.bounding.regions import Regions
from mmgraph.search.journeys.searcher import JourneySearcher, JourneySweep
from mmgraph.search.reach import Reach

_CHAIN = 3
_HUB_FACTOR, _FIRST_HUBS = 4, 8


class JourneyPolicy(PairPolicy):
    search: JourneySearcher
    landmarks: JourneyLandmarks

    def __init__(self, search: JourneySearcher) -> None:
        super().__init__(search)
        self.landmarks = JourneyLandmarks(search, self.effort)

    def survey(self) -> None:
        """Chain a few sweeps. Put landmarks at the hubs, or else on the longest journey."""
        vertex = self.search.layout.hub()
        for link in range(_CHAIN):
            ((sweep, lead),) = self.sweep((vertex, link % 2 == 1))
            if self._ended:
                return
            vertex = sweep.farthest(finite=True)[0]
        self.follow(lead, as_target=_CHAIN % 2 == 1)
        self.landmarks.add_places(self._hubs() or filter(None, [self._middle(sweep, vertex)]))

    def find_regions(self) -> Regions:
        return journey_landmarks.find_regions(self.search, self.landmarks, self.effort)

    def take_on(self, regions: Regions) -> None:
        self.proof.take_on(regions)

    def _cap(self, regions: Regions) -> None:
        self.proof.sweep_all(self.proof.uncapped())

    def _mark_routes(self, routes: list[tuple[Reach, int]]) -> None:
        places = (self._middle(sweep, other) for sweep, other in routes)
        self.landmarks.add_places(filter(None, places))

    def _hubs(self) -> list[Place]:
        journeys, layout = self.search.journeys, self.search.layout
        degrees = np.diff(layout.forward.starts[: journeys.walk_start + 1])
        slots = np.flatnonzero(degrees > _HUB_FACTOR**2 * layout.arcs / max(layout.slots, 1))
        slots = slots[np.argsort(-degrees[slots], kind="stable")[:_FIRST_HUBS]]
        places = zip(
            layout.modes_of(slots).tolist(), layout.slot_vertex[slots].tolist(), strict=True
        )
        return [Place(mode, vertex, 0) for mode, vertex in places]

    def _middle(self, sweep: Reach, other: int) -> Place | None:
        """A hub in the middle of the rides to a vertex, or else the stop nearest half way."""
        assert isinstance(sweep, JourneySweep)
        journeys, layout, total = self.search.journeys, self.search.layout, sweep.distance(other)
        if total == math.inf:
            return None
        offers: list[tuple[int, float, int, int, int]] = []
        so_far = 0.0
        for mode, vertices, lengths in self.search.stretches(sweep, other):
            if mode < len(journeys.ridden):
                so_far += journeys.cost * bool(offers)
                off_centre = np.abs(so_far + lengths - total / 2)
                slots, starts = layout.find_slots(mode, vertices), layout.forward.starts
                degrees = (starts[slots + 1] - starts[slots]) * (off_centre <= total / 4)
                degrees *= degrees > _HUB_FACTOR * layout.arcs / layout.slots
                best = np.lexsort((off_centre, -degrees))[0]
                offers.append((-degrees[best], off_centre[best], len(offers), mode, vertices[best]))
            so_far += lengths[-1].item()
        if not offers:
            return None
        *_, changes, mode, vertex = min(offers)
        return Place(mode, int(vertex), len(offers) - 1 - changes if sweep.reverse else changes)
