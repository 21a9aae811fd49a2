"""Every file of the public data sets is read, or is refused for a reason that is true."""

import re
import warnings

import mmgraph

NOT_DATA = r"(?i)readme|licen[cs]e|copying|fdl-"
REFUSED = {
    r"_(nodes|layers|layout)\.txt": "a list of nodes or layers",
    r"routes\.dat": "rows have 9 columns",
    r"pajek_bip2\.net": "should hold 10 x 5 numbers, but holds 60",
}


def test_every_file_is_read_or_refused_for_its_true_cause(data):
    paths = [path for path in data.glob("*/*") if not re.search(NOT_DATA, path.name)]
    assert paths
    for path in paths:
        cause = next((why for name, why in REFUSED.items() if re.search(name, path.name)), None)
        try:
            with warnings.catch_warnings(action="ignore", category=mmgraph.MMGraphWarning):
                graph = mmgraph.read(path)
        except mmgraph.InputError as error:
            assert cause and cause in error.cause, path
        else:
            assert graph.n_edges and not cause, path
