"""The finite diameter and radius of real directed graphs, against an earlier release."""

from bench.variants import VARIANTS, Comparison


def run() -> None:
    report = Comparison("Directed graphs, with `--finite`", limit=12)
    for variant in VARIANTS:
        report.of_data_set("NDwww", variant, "diameter")
    report.of_data_set("CiteB", "as it is", "diameter")
    report.of_data_set("CiteB", "`--min-distance`", "diameter")
    report.of_data_set("CiteB", "`--min-distance`", "radius")
