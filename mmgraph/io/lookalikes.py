"""Warns of distinct labels that were probably meant as one, or as none."""

import re
from collections.abc import Hashable, Iterator, Sequence
from unicodedata import is_normalized, normalize

import numpy as np

from mmgraph._core.text import tokens
from mmgraph.errors import warn
from mmgraph.intake.messages import quoted
from mmgraph.io.text.labels import Labels
from mmgraph.storage.table import EdgeTable

# A column that was saved as floats shows in its first labels, and stray words among ids are few.
_CHECKED = 1000
_MISSING = {"nan", "na", "n/a", "#n/a", "<na>", "null", "none", "inf", "-", "?", "\\n"}
_WHOLE = r"[0-9]{1,3}(\W[0-9]{3})+|[0-9]{1,15}(\.0+|(\.[0-9]+)?[eE]\+[0-9]{1,2})"
_INVISIBLE = dict.fromkeys([*range(32), 0x7F, 0xAD, 0x200B, 0x200E, 0x200F, 0x2060, 0xFEFF])


def check_labels(table: EdgeTable, files: str) -> None:
    check_names("vertices", table.labels, files)
    check_names("modes", table.modes, files)


def check_names(kind: str, names: Sequence[Hashable], files: str) -> None:
    labels = Labels.of(names)
    words = labels.take(labels.tokens & 0xFF != tokens.INTEGER_TAG)
    first = words[:_CHECKED]
    missing = [word for word in first if word.lower() in _MISSING]
    if missing and 2 * len(words) < len(labels):
        warn(
            f"{files}: most {kind} are numbers, and one is {quoted(missing[0])}. It is read as "
            "a label like any other; if it marks a missing value, remove its rows."
        )
    twins = dict(_whole_numbers(first))
    twins |= _plain_spellings(first if words.is_ascii() else words)
    if kind == "modes" and len(set(map(str.lower, first))) < len(first):
        twins |= _other_cases(first)
    if twins and (found := labels.find(list(twins.values())) >= 0).any():
        label, twin = list(twins.items())[int(np.argmax(found))]
        warn(
            f"{files}: {quoted(label, True)} and {quoted(twin, True)} are two {kind}, since "
            "labels are text. If they are one, spell them alike."
        )


def _whole_numbers(words: list[str]) -> Iterator[tuple[str, str]]:
    """Such as ``7.0``, ``7E+00`` and ``7,000``, each with its digits alone."""
    for word in words:
        if word[:1].isdigit() and (match := re.fullmatch(_WHOLE, word)):
            if match[1] and "." not in word:
                yield word, re.sub(r"\W", "", word)
            elif match[2] and float(word).is_integer():
                yield word, str(int(float(word)))


def _plain_spellings(words: Labels | list[str]) -> dict[str, str]:
    """Those with invisible characters or spaces around them, or in an unusual Unicode form."""
    spellings: dict[str, str] = {}
    for start in range(0, len(words), _CHECKED):
        batch = words[start : start + _CHECKED]
        joined = " ".join(["", *batch, ""])
        if "  " in joined or not (joined.isprintable() and is_normalized("NFKC", joined)):
            spellings |= {
                word: plain
                for word in batch
                if (plain := normalize("NFKC", word.translate(_INVISIBLE)).strip()) != word
            }
    return spellings


def _other_cases(words: list[str]) -> dict[str, str]:
    """Short codes, such as ``A`` and ``a``, often differ on purpose."""
    usual: dict[str, str] = {}
    return {
        word: usual[word.lower()]
        for word in words
        if len(word) > 2 and usual.setdefault(word.lower(), word) != word
    }
