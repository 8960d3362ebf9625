use lav_io::Reader;

use crate::{check, check_with, gzip, refuse};

const CLEAN: &str = "x,y\n0.5,-1.25\n3,0.125\n-2,4.75\n";

#[test]
fn separators_and_line_ends() {
    for separator in [
        ",", ", ", " , ", ";", "\t", " ", "   ", " \t", "\t\t", "|", "\u{a0}",
    ] {
        for end in ["\n", "\r\n", "\r", "\r\r\n", "\n\n", "\n  \n", "\u{2028}"] {
            for trailing in ["", separator] {
                let file = CLEAN
                    .replace(',', separator)
                    .replace('\n', &format!("{trailing}{end}"));
                assert_eq!(check(&file, &[]).cloud.names(), ["x", "y"], "{file:?}");
            }
        }
    }
}

#[test]
fn encodings() {
    let text = CLEAN.replace('x', "é");
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let marked = format!("\u{feff}{text}");
    let files: [Vec<u8>; 8] = [
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&text, u16::to_le_bytes),
        marked
            .chars()
            .flat_map(|c| u32::from(c).to_le_bytes())
            .collect(),
        text.chars().map(|c| c as u8).collect(),
        format!("{text}\x1a").into(),
        [gzip(&text.as_bytes()[..9]), gzip(&text.as_bytes()[9..])].concat(),
    ];
    for file in files {
        assert_eq!(check(file, &[]).cloud.names(), ["é", "y"]);
    }
}

#[test]
fn decorations_that_need_no_note() {
    for file in [
        "0.5,-1.25\n3,0.125\n-2,4.75",
        "# made today\n% by hand\n0.5,-1.25 # first\n// more\n3,0.125 #second\n#9,9\n-2,4.75\n,\n,,\n",
        "\"x\",\"y\"\n\"0.5\", \"-1.25\"\n\"3\",\"0.125\"\n'-2','4.75'\n",
        "\"x\n(mm)\",\"y, \"\"up\"\"\"\n0.5,-1.25\n3,0.125,\n-2,4.75\n",
        "sep=;\n0.5;-1.25\n3;0.125\n-2;4.75\n",
        "```csv\n0.5,-1.25\n3,0.125\n-2,4.75\n```\n",
        "| x | y |\n|---|--:|\n| 0.5 | -1.25 |\n| 3 | 0.125 |\n| -2 | 4.75 |\n",
        "0.5 & -1.25 \\\\\n\\hline\n3 & 0.125 \\\\\n-2 & 4.75\n",
        "0.5, -1.25;\n3, 0.125;\n-2, 4.75;\n",
        "0.5\t-1.25\n3\t\t0.125\n-2\t\t4.75\n",
        ",,\n,0.5,-1.25\n,3,0.125\n,-2,4.75\n",
        "x;y\n0,5;-1,25\n3;0,125\n-2;4,75\n",
        "0,5\t-1,25\n3\t0,125\n-2\t4,75\n",
        "\"0,5\",\"-1,25\"\n3,\"0,125\"\n-2,\"4,75\"\n",
        "[x],[y]\n0.5,-1.25\n3,0.125\n-2,4.75\n",
    ] {
        check(file, &[]);
    }
}

#[test]
fn what_surrounds_the_table_is_noted() {
    let body = &CLEAN[4..];
    for (above, below, note) in [
        (
            "My points\n\nx,y\n",
            "",
            "line 1 (`My points`) is skipped as a title",
        ),
        ("My points,\n,\n", "", "title"),
        (
            "Samples,3\nDate,2024-05-03\nx,y\n",
            "",
            "title, with 1 row below",
        ),
        ("2024 survey\n", "", "title"),
        ("Position,\nx,y\n", "", "title"),
        (
            "x,y\nmm,mm\n",
            "",
            "line 2 (`mm mm`) is skipped as a row of units",
        ),
        ("x,y\n-,-\n", "", "units"),
        ("3,2\n", "", "size of the table"),
        ("3\n", "", "size of the table"),
        (
            "x,y\n",
            "Source: our lab\n",
            "line 5 (`Source: our lab`) and all below",
        ),
        ("x,y\n", "Total,3.625\n", "footer"),
    ] {
        let points = check(format!("{above}{body}{below}"), &[note]);
        assert_eq!(
            points.cloud.names()[0] == "x",
            above.contains("x,y"),
            "{above}"
        );
    }
    check(
        "x,y\n0.5,-1.25\n\u{feff}x,y\n3,0.125\n-2,4.75\n",
        &["recurs 1 time, first at line 3"],
    );
    let printed = check(
        "3×2 Matrix{Float64}:\n  0.5  -1.25\n  3.0   0.125\n -2.0   4.75\n",
        &["title"],
    );
    assert_eq!(printed.cloud.names(), ["x1", "x2"]);
}

#[test]
fn numpy_puts_names_in_a_comment() {
    let body = CLEAN[4..].replace(',', " ");
    assert_eq!(
        check(format!("# u v\n{body}"), &[]).cloud.names(),
        ["u", "v"]
    );
    assert_eq!(
        check(format!("# unit circle\n{body}"), &[]).cloud.names(),
        ["x1", "x2"]
    );
}

#[test]
fn spellings_of_one_number() {
    for spelling in [
        "-1.25",
        "-125e-2",
        "-.125E+1",
        "-0.125D+01",
        "-0.125+001",
        "−1.25",
        "–1.25",
        "-5/4",
        "-5//4",
        "-1.25f0",
        "-12.5*^-1",
        "-12.5×10^−1",
        "-1.25`20.",
        "－１．２５",
        "-1,25",
    ] {
        let file = format!("+.5;{spelling}\n3.;1/8\n-2;4.75\n");
        check(&file, &[]);
        let exact = Reader::new().exact(file.as_bytes()).unwrap();
        assert_eq!(exact.rows[0][1].to_string(), "-5/4");
    }
}

#[test]
fn thousands_are_told_from_decimals_or_refused() {
    let check = |file, data: [f64; 4], notes| check_with(&Reader::new(), file, &data, notes);
    check("1.234,5;2\n3;1’000", [1234.5, 2.0, 3.0, 1000.0], &[]);
    check(
        "1,234\t2.5\n3\t1,000,000",
        [1234.0, 2.5, 3.0, 1e6],
        &["`1,234` is read as 1234"],
    );
    check("1,234\t2,5\n3\t4", [1.234, 2.5, 3.0, 4.0], &[]);
    check(
        "1.234;2,5\n3;4",
        [1234.0, 2.5, 3.0, 4.0],
        &["`1.234` is read as 1234"],
    );
    check(
        "1,234;2\n3;4",
        [1.234, 2.0, 3.0, 4.0],
        &["`1,234` is read as 1.234"],
    );
    check(
        "1,5 2,5\n3,5 4,5",
        [1.5, 2.5, 3.5, 4.5],
        &["`1,5` is read as 1.5"],
    );
    check("1,234\n5,678", [1.0, 234.0, 5.0, 678.0], &[]);
    refuse(
        "1,234\t2\n3\t4",
        "line 1, column 1: `1,234` may have decimals",
    );
    refuse(
        "0,5,-1,25\n3,0,0,05\n",
        "line 2: `0,05` looks like one number",
    );
    refuse(
        "x,y\n7,5,-1,25\n3,1,0,5\n",
        "separate the columns by semicolons",
    );
}

#[test]
fn pasted_matrices() {
    for file in [
        "[0.5 -1.25; 3 0.125; -2 4.75]",
        "X = [\n 0.5, -1.25 % first\n 3, 0.125\n -2, 4.75\n];\n",
        "Rational{Int64}[1//2 -5//4; 3//1 1//8; -2//1 19//4]",
        "[[0.5, -1.25], [3, 0.125], [-2, 4.75]]",
        "```python\npts = np.array([[ 0.5 ,\n -1.25],\n [ 3.  , 0.125], # two\n [-2.  , 4.75]], dtype=np.float32)\n```",
        "[[ 0.5   -1.25 ]\n [ 3.     0.125]\n [-2.     4.75 ]]",
        "[(np.float64(0.5), Fraction(-5, 4)), (3, 0.125), (-2, 4.75)]",
        "[array([0.5, -1.25]), array([3, 0.125]), array([-2, 4.75])]",
        "data = {{1/2, -1.25`}, {3, 1.25*^-1}, {-2, 4.75}};",
        "matrix {{1/2, -5/4}, {3, 1/8}, {-2, 19/4}}",
        "matrix(QQ, [[1/2, -5/4], [3, 1/8], [-2, 19/4]])",
        "(0.5, -1.25)\n(3, 0.125)\n(-2, 4.75)\n",
        "[0.5 : -1.25]\n[3:0.125]\n[-2:4.75]\n",
        "3-element Vector{Vector{Float64}}:\n [0.5, -1.25]\n [3.0, 0.125]\n [-2.0, 4.75]\n",
    ] {
        check(file, &[]);
    }
    let data = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0];
    let stack = check_with(
        &Reader::new(),
        "[[[0,1],[2,3]],[[4,5],[6,7]]]",
        &data,
        &["itself a matrix"],
    );
    assert_eq!(stack.cloud.width(), 4);
}

#[test]
fn faults_are_named_with_their_place() {
    for (file, words) in [
        ("", "empty"),
        (" \n# nothing\n", "empty"),
        ("x,y\n", "no points: line 1"),
        (
            "1,2\n\n3\n4,5\n",
            "line 3 (`3`) has 1 value, but line 1 has 2",
        ),
        ("1,2\n3,4,5\n6,7\n", "line 2 (`3 4 5`) has 3 values"),
        ("1.5\n3,4\n6,7\n", "line 1 (`1.5`) has 1 value"),
        ("1\n2,3\n4,5,6\n", "needs --format"),
        (
            "x,y\n1,2,3\n4,5,7\n",
            "names 2 columns, but the rows below it have 3",
        ),
        (
            "x,y\n1,2\n3,NaN\n",
            "line 3, column 2 (data row 2): the value is missing",
        ),
        ("1,2\n#N/A,4\n", "line 2, column 1"),
        ("1\t2\n3\t#DIV/0!\n", "line 2, column 2"),
        ("1\t2\t3\n4\t\t6\n7\t8\t9\n", "line 2, column 2"),
        ("1,2\n3,-Inf\n", "`-Inf` is infinite"),
        ("1,2\n3,1e999\n", "too large"),
        ("1,2\n3,1/0\n4,5\n", "`1/0` is not a number"),
        (
            "1,2\nabout 3,4\n5,6\n",
            "line 2, column 1: `about 3` is not a number",
        ),
        (
            "x,y\nabout 0.5,2.5\n3,4\n5,6\n",
            "line 2, column 1: `about 0.5`",
        ),
        (
            "O.5,2.5\n3,4\n5,6\n",
            "`O.5` is not a number; if this row names",
        ),
        ("0.5,2.S\n3,4\n5,6\n", "`2.S` is not a number"),
        ("x,y\n(1.5),(2.5)\n3,4\n5,6\n", "`(1.5)` is not a number"),
        ("x,y\n1.5-,2\n2.5-,3\n4,5\n6,7\n", "line 2, column 1"),
        ("1,2\n3,4\n1.5-,2.5-\n", "`1.5-` is not a number"),
        ("1,2 mm\n3,4.5 mm\n", "`2 mm` is not a number"),
        ("1,2+3i\n3,4-1i\n", "`2+3i` is not a number"),
        ("1 2\n ⋮\n3 4\n", "line 2: an ellipsis"),
        ("[[1, 2],\n ...,\n [3, 4]]", "line 2: an ellipsis"),
        ("[[1, 2],\n [3]]", "row 2 (line 2)"),
        ("[[1, 2],\n [3, 4]", "line 1: a bracket is opened"),
        ("[1 2; 3 4]'", "--transpose"),
        ("[1 2; 3 4]\n[5 6; 7 8]", "several matrices"),
        ("{{1, Sqrt[2]}}", "`Sqrt` is not a number"),
        ("[{x: 1}]", "list of lists"),
        ("1,2\n3,\x004\n", "line 2 holds the control character"),
        ("MATLAB 7.3 MAT-file", "HDF5 file is damaged"),
    ] {
        refuse(file, words);
    }
    refuse(&gzip(CLEAN.as_bytes())[..30], "cut short");
}

#[test]
fn exact_numbers_never_pass_through_floats() {
    let exact = Reader::new()
        .exact(b"a b\n0.1 123456789012345678901234567890\n1e-400 1/3")
        .unwrap();
    let texts: Vec<_> = exact
        .rows
        .concat()
        .iter()
        .map(ToString::to_string)
        .collect();
    let tiny = format!("1/1{}", "0".repeat(400));
    assert_eq!(
        texts,
        ["1/10", "123456789012345678901234567890", &tiny, "1/3"]
    );
    assert_eq!(exact.names, ["a", "b"]);
}
