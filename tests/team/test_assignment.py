"""Dealing out: even shares, something in common for every pair, and little change."""

from collections import Counter
from itertools import combinations
from math import comb

import pytest

from annotator.team.assignment import Unit, deal


def dealt(count, people, overlap):
    units = [Unit(1, overlap) for _ in range(count)]
    deal(units, people)
    return units


def shares(units):
    return Counter(person for unit in units for person in unit.holders for _ in range(unit.size))


def pairs(units):
    return Counter(pair for unit in units for pair in combinations(sorted(unit.holders), 2))


def spread(counts):
    return max(counts.values()) - min(counts.values())


@pytest.mark.parametrize("size", range(1, 13))
def test_shares_are_even_and_all_pairs_meet_as_soon_as_they_can(size):
    people = "abcdefghijkl"[:size]
    for overlap in range(1, min(size, 4) + 1):
        for count in (1, 7, comb(size, 2) or 1, comb(size, 2) + 1, 100):
            units = dealt(count, people, overlap)
            assert {len(set(unit.holders)) for unit in units} == {overlap}
            assert spread(dict.fromkeys(people, 0) | shares(units)) <= 1
            if overlap > 1 and count >= comb(size, 2):
                assert len(pairs(units)) == comb(size, 2), (overlap, count)


def test_dealing_again_changes_nothing():
    units = dealt(50, "abcde", 2)
    before = [sorted(unit.holders) for unit in units]
    deal(units, "abcde")
    assert [sorted(unit.holders) for unit in units] == before


def test_a_newcomer_gets_a_share_of_what_is_not_begun_and_nothing_else_moves():
    units = dealt(120, "abc", 2)
    for unit in units[:40]:
        unit.begun = tuple(unit.holders)
    before = [set(unit.holders) for unit in units]
    deal(units, "abcd")
    assert shares(units) == dict.fromkeys("abcd", 60) and len(pairs(units)) == 6
    assert all(set(unit.holders) - old <= {"d"} for unit, old in zip(units, before, strict=True))
    assert [set(unit.holders) for unit in units[:40]] == before[:40]


@pytest.mark.parametrize(
    ("people", "overlap"), [("abcd", 2), ("abc", 2), ("ab", 1), ("bcdef", 3), ("abcd", 1)]
)
def test_any_change_of_people_or_overlap_ends_even(people, overlap):
    units = dealt(60, "abcd", 2 if overlap == 1 else 1)
    for unit in units:
        unit.wanted = overlap
    deal(units, people)
    assert set(shares(units)) == set(people) and spread(shares(units)) <= 1
    assert len(pairs(units)) == (comb(len(people), 2) if overlap > 1 else 0)


def test_documents_are_weighed_by_their_sentences():
    units = [Unit(size, 1) for size in (10, 10, 10, 30, 20, 20, 20)]
    deal(units, "abc")
    assert shares(units) == dict.fromkeys("abc", 40)
