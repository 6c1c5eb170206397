//! The relations between intervals, defined on end points as the manual defines them. The tests
//! use these definitions as an oracle.

/// The first and the last point of an interval.
pub(super) type Interval = (usize, usize);

/// Allen's relations, except for equality.
pub(super) const ALLEN_RELATIONS: [&str; 12] = [
    "A", "Ai", "L", "Li", "B", "Bi", "E", "Ei", "D", "Di", "O", "Oi",
];

/// The right and the left neighbour, either of which may be a point.
pub(super) const NEIGHBOURS: [&str; 2] = ["r", "l"];

/// Whether `[c, d]` stands in `relation` to `[a, b]`, under the strict order `less`.
pub(super) fn related(
    relation: &str,
    (a, b): Interval,
    (c, d): Interval,
    less: impl Fn(usize, usize) -> bool,
) -> bool {
    match relation {
        "A" => b == c && less(c, d),
        "Ai" => less(c, d) && d == a,
        "L" => less(b, c) && less(c, d),
        "Li" => less(c, d) && less(d, a),
        "B" => a == c && less(d, b),
        "Bi" => a == c && less(b, d),
        "E" => less(a, c) && d == b,
        "Ei" => less(c, a) && b == d,
        "D" => less(a, c) && less(d, b),
        "Di" => less(c, a) && less(b, d),
        "O" => less(a, c) && less(c, b) && less(b, d),
        "Oi" => less(c, a) && less(a, d) && less(d, b),
        "r" => b == c,
        "l" => d == a,
        _ => panic!("there is no relation {relation}"),
    }
}
