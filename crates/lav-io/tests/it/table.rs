//! Files read with all their columns.

use lav_core::Role::{self, Class, Id, Ignored, Measurement, Time};
use lav_io::{Reader, Tabulated};

use crate::{check_error, check_notes};

const SURVEY: &str = "id,site,day,mass (kg),depth,class\n\
    1,north,2024-05-03,0.5,Unknown*,2\n2,,2024-05-04,,3,1\n3,north,2024-05-05,2.5,inf,2\n\
    4,south,2024-05-06,4,1.5,1\n";

fn outline(read: &Tabulated) -> Vec<(&str, Option<Role>)> {
    let columns = read.table.columns().iter();
    columns.map(|c| (c.name.as_str(), c.role)).collect()
}

fn cells(read: &Tabulated, column: usize) -> String {
    format!("{:?}", read.table.columns()[column].values)
}

#[test]
fn every_column_is_kept_with_its_gaps() {
    let read = Reader::new().table(SURVEY.as_bytes()).unwrap();
    assert_eq!(
        outline(&read),
        [
            ("id", Some(Id)),
            ("site", None),
            ("day", Some(Time)),
            ("mass_kg", None),
            ("depth", None),
            ("class", Some(Class))
        ]
    );
    assert_eq!(read.table.columns()[1].labels, ["north", "south"]);
    assert_eq!(cells(&read, 1), "[0.0, NaN, 0.0, 1.0]");
    assert_eq!(cells(&read, 3), "[0.5, NaN, 2.5, 4.0]");
    assert_eq!(cells(&read, 4), "[NaN, 3.0, NaN, 1.5]");
    let notes = [
        "index",
        "numbered label",
        "labels",
        "`Unknown*`",
        "infinite",
    ];
    check_notes(&read.notes, &notes, SURVEY);
}

#[test]
fn chosen_columns_come_first_and_the_rest_are_ignored() {
    let reader = Reader::new().columns(vec!["depth".into(), "id".into()]);
    let read = reader.table(SURVEY.as_bytes()).unwrap();
    let outline = outline(&read);
    assert_eq!(
        outline[..2],
        [("depth", Some(Measurement)), ("id", Some(Measurement))]
    );
    assert!(outline.len() == 6 && outline[2..].iter().all(|c| c.1 == Some(Ignored)));
    check_error(
        Reader::new()
            .columns(vec!["day".into()])
            .table(SURVEY.as_bytes()),
        "not a number",
    );
}

#[test]
fn gaps_are_errors_or_dropped_on_request() {
    check_error(
        Reader::new().strict(true).table(SURVEY.as_bytes()),
        "line 3, column 4",
    );
    let read = Reader::new().drop_missing(true).table(SURVEY.as_bytes());
    assert_eq!(read.unwrap().rows, [4]);
}

#[test]
fn spoilt_numbers_are_errors_and_codes_are_text() {
    for file in [
        "1,2\n3,4.5 mm\n5,6\n",
        "1,2\n3,O.5\n5,6\n",
        "x,y\n1,2 m\n3,4 m\n",
    ] {
        check_error(Reader::new().table(file.as_bytes()), "is not a number");
    }
    let file =
        "fare,ticket\n7.5,113803\n8,A/5 21171\n9,PC 17599\n6,373450\n5,PP 9549\n4,W 34\n3,1\n";
    assert!(
        Reader::new()
            .table(file.as_bytes())
            .unwrap()
            .table
            .columns()[1]
            .is_text()
    );
}

#[test]
fn coordinates_are_named_as_in_points() {
    let file = b"a,0.5,1\nb,1.5,2\nc,2,3\n";
    let read = Reader::new().table(file).unwrap();
    assert_eq!(
        outline(&read),
        [("column1", None), ("x1", None), ("x2", None)]
    );
    let read = Reader::new().transpose(true).table(file).unwrap();
    assert_eq!(outline(&read), [("a", None), ("b", None), ("c", None)]);
    assert_eq!(cells(&read, 1), "[1.5, 2.0]");
}

#[test]
fn the_last_comment_may_name_the_columns() {
    for (comment, names) in [
        ("# a run\n# timestamp tx ty", ["timestamp", "tx", "ty"]),
        (
            "% columns: mass, radius, period\n%\n",
            ["mass", "radius", "period"],
        ),
        ("# mass radius period", ["mass", "radius", "period"]),
        ("# points on spheres", ["x1", "x2", "x3"]),
        ("# seed: one two", ["x1", "x2", "x3"]),
    ] {
        let file = format!("{comment}\n0.5 1 2\n3 4.5 6\n");
        assert_eq!(
            Reader::new().points(file.as_bytes()).unwrap().cloud.names(),
            names
        );
    }
}

#[test]
#[ignore = "reads the third-party tables"]
fn reference_tables_open() {
    let folder = std::env::var("LAV_REFERENCE_DATA").unwrap() + "/../tables";
    for (file, height, width, last) in [
        ("ais.csv", 202, 14, "sport"),
        ("diamonds.csv", 53940, 11, "z"),
        ("glass.csv", 214, 10, "x10"),
        ("iris.csv", 150, 5, "target"),
        ("matches.txt", 402, 4, "x4"),
        ("penguins.csv", 344, 8, "year"),
        ("planets.csv", 9, 21, "has_global_magnetic_field"),
        ("sat.csv", 50, 9, "sat"),
        ("seeds.csv", 210, 8, "x8"),
        ("tum_poses.txt", 20957, 8, "qw"),
        ("wage1.csv", 526, 25, "tenursq"),
        ("walk.trc", 184, 86, "L_MT2_z"),
        ("wine.csv", 178, 14, "target"),
    ] {
        let bytes = std::fs::read(format!("{folder}/{file}")).unwrap();
        let table = Reader::new().table(&bytes).unwrap().table;
        let columns = table.columns();
        let found = (
            table.height(),
            columns.len(),
            &*columns[columns.len() - 1].name,
        );
        assert_eq!(found, (height, width, last), "{file}");
    }
}
