//! Stepping through a folder.

use super::support::Folder;
use crate::load::browse::neighbour;

#[test]
fn neighbours_come_in_counting_order_and_go_round() {
    let names = ["part 2.obj", "Part 9.STL", "part 10.zip"];
    let folder = names
        .iter()
        .chain(&["part 2.mtl", ".part 3.obj", "part 4/inner.obj"])
        .fold(Folder::new(), |it, name| it.with(name, "x"));
    for (from, by, to) in [
        (names[0], 1, 1),
        (names[1], 1, 2),
        (names[2], 1, 0),
        (names[0], -1, 2),
        ("part 5.obj", 1, 1),
        ("part 5.obj", -1, 0),
    ] {
        assert_eq!(neighbour(&folder.path(from), by), Some(folder.path(names[to])), "{from}");
    }
    assert_eq!(neighbour(&folder.path("part 4/inner.obj"), 1), None);
}
