use lav_core::Error;
use lav_poly::{
    Exact, Monomial, Polynomial, Rational, System, SystemFile, identifiers, parse_rational,
};
use proptest::prelude::*;

/// The variables and polynomials of a text on one line.
fn read(text: &str) -> String {
    let system = System::parse(text).unwrap_or_else(|e| panic!("{text}: {e}"));
    system.to_string()["variables: ".len()..]
        .trim_end()
        .replace('\n', " | ")
}

#[test]
fn notations() {
    for (text, expected) in [
        ("x10 + x2\n\n# note\nx1 % too", "x1 x2 x10 | x2 + x10 | x1"),
        ("\u{feff}variables: y, x\r\nx + y\r\n", "y x | y + x"),
        ("x**2 = 2y; y == 1;", "x y | x^2 - 2*y | y - 1"),
        ("y*(x-y), x+2*y-3", "x y | x*y - y^2 | x + 2*y - 3"),
        ("[x - 1, {y}[y + 1]]", "x y | x - 1 | y^2 + y"),
        ("-x^2 + 2^3^2 - -1", "x | -x^2 + 513"),
        (
            "0.1x + 1/2y - 1e-2 + 2^-1 + 1//4 // so",
            "x y | 1/10*x + 1/2*y + 37/50",
        ),
        ("2e + 2e1", "e | 2*e + 20"),
        ("x^2y(x + 1)", "x y | x^3*y + x^2*y"),
        ("variables: x y\nxy^2", "x y | x*y^2"),
        ("x² − 3·θ₁", "x θ₁ | x^2 - 3*θ₁"),
        (
            "x[1] + x(2) + x_{1,2}^{2}",
            "x_1 x_1_2 x_2 | x_1_2^2 + x_1 + x_2",
        ),
        ("x +\n y\n-x\n(x\n- y)", "x y | x + y | -x | x - y"),
        ("x\n + y;\nx\ny;", "x y | x + y | x | y"),
        ("x/(1 + i) + 2I", "x | (1/2 - 1/2*I)*x + (0 + 2*I)"),
        ("variables: i x\ni*x + I", "i x | i*x + (0 + 1*I)"),
        ("e*i - f*h", "e f h i | e*i - f*h"),
        ("I^2 - x", "I x | I^2 - x"),
        ("x - x\n1", "x | 0 | 1"),
        (
            "2\n x**2 +\n 1.0E+00*y;\n x - i;\n\nTITLE : it's two; see\n",
            "x y | x^2 + y | x + (0 - 1*I)",
        ),
        (" 1 2\n x\n*y;", "x y | x*y"),
        (
            "CONFIG\nTrackType: 1;\nEND;\nINPUT\n% c\nvariable_group y,x;\nfunction f,g;\nconstant c;\nc = 1.5;\ns = x+c;\ng = s^2;\nf = y*I;\nEND;",
            "y x | (0 + 1*I)*y | x^2 + 3*x + 9/4",
        ),
        ("variable_group x;\nfunction f;\nf = x;\nEND;", "x | x"),
        (
            "CONFIG\nTrackType: 1;\nEND\nINPUT\nvariable_group x;\nfunction f;\nf = x;\nEND\nf = 2;",
            "x | x",
        ),
        (
            "variable_group x; parameter a; function f; a = (9/4)^(1/2); f = x - a;",
            "x | x - 3/2",
        ),
        (
            "variable_group x; function f; f = (sqrt(2)^2 - 2)*x^2 + sin(Pi)*x^3 + x;",
            "x | x",
        ),
        ("1\nx;\ny - 1;", "x | x"),
        (
            "y,i\n0\ny^2\n-5,3*i*y-2,\n1/2*i",
            "y i | y^2 - 5 | 3*y*i - 2 | 1/2*i",
        ),
    ] {
        assert_eq!(read(text), expected, "{text}");
    }
}

#[test]
fn errors_name_the_place_and_the_cause() {
    for (text, expected) in [
        ("# nothing", "no polynomials"),
        ("x\ny + $", "line 2, column 5: unexpected character `$`"),
        ("θ + (y", "line 1, column 5: this `(` is never closed"),
        ("(x]", "column 3: expected `)`"),
        ("x 2", "column 3: expected an operator"),
        ("x +", "column 3: the equation ends"),
        ("1/x", "column 2: only a constant"),
        ("x^-1", "column 2: only a constant"),
        ("x/(1-1)", "division by zero"),
        ("x^0.5", "must be an integer"),
        ("1.2.3", "not a number"),
        ("0,5*x", "comma between digits"),
        ("sin(x)", "not a polynomial operation"),
        ("x - pi", "not a rational number"),
        ("x^2 + xy + y^2", "column 7: `xy` may be a product"),
        ("variables: x\ny", "line 2, column 1: `y` is not one of"),
        ("variables: x x", "declared twice"),
        ("1e400*x", "outside the range"),
        ("1e-400*x", "outside the range"),
        ("3\nx;\ny;", "has only 2"),
        (
            "x,y\n65521\nx*y-1,\nx-y",
            "line 2, column 1: msolve's characteristic 65521",
        ),
        ("x\n0\nx*z", "`z` is not one of"),
        (
            "variable x; pathvariable t; function f; f = x;",
            "`pathvariable` is not supported",
        ),
        (
            "variable_group x; random r; function f; f = x - r;",
            "`random` is not supported",
        ),
        (
            "CONFIG\nUserHomotopy: 1;\nEND;\nvariable x; function f; f = x;",
            "`UserHomotopy`",
        ),
        (
            "variable_group x; function f; f = sin(x);",
            "`sin` of a variable",
        ),
        (
            "variable_group x; function f; f = x^(1/2);",
            "must be an integer",
        ),
        (
            "variable_group x; function f; f = x - log(0);",
            "not a finite number",
        ),
        (
            "variable_group x; parameter a; function f; f = x - a;",
            "`parameter a`",
        ),
        (
            "hom_variable_group x, y; variable_group z; function f; f = x*z;",
            "product of spaces",
        ),
        (
            "CONFIG\nvariable_group x; function f; f = x;",
            "declares no `function`",
        ),
        (
            "variable_group x;\nfunction f, g;\nf = x;",
            "line 2, column 13: function `g`",
        ),
    ] {
        let error = System::parse(text).expect_err(text).to_string();
        assert!(error.contains(expected), "{text}: {error}");
    }
}

#[test]
fn oversized_input_is_refused() {
    let nested = |depth| format!("{}x{}", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(read(&nested(200)), "x | x");
    let many: Vec<_> = (0..3000).map(|i| format!("x{i}")).collect();
    for text in [
        &nested(100_000),
        &"2^".repeat(100_000),
        &many.join("+"),
        "x^99999999999999999999",
        "(x^5000)^5000",
        "9^9^9",
        "(9^9999)^9999",
        "1e999999999",
        "(a+b+c+d+e+f)^100",
    ] {
        assert!(
            matches!(System::parse(text), Err(Error::TooLarge(_))),
            "{text:.40}"
        );
    }
    let dense = System::parse("(x+y+z+1)^20").unwrap();
    assert_eq!(dense.polynomials()[0].terms().len(), 23 * 22 * 21 / 6);
}

#[test]
fn a_file_keeps_what_it_says_besides_the_equations() {
    let file = SystemFile::parse(
        "hom_variable_group x, y; parameter p; variable_group z; constant a; function f;
         a = 2^(1/2); f = x*z - a*p*y;",
    )
    .unwrap();
    assert_eq!(file.system.variables(), ["x", "y", "z", "p"]);
    let groups = file
        .groups
        .iter()
        .map(|g| (&g.variables[..], g.homogeneous));
    assert!(groups.eq([(&[0, 1][..], true), (&[2][..], false)]));
    assert!(file.rounded && file.parameters == ["p"]);
    let value = file
        .system
        .to_real()
        .unwrap()
        .evaluate(&[0.0, 1.0, 0.0, 1.0]);
    assert_eq!(value, [-std::f64::consts::SQRT_2]);

    let notes = |text| SystemFile::parse(text).unwrap().notes;
    assert!(notes("1\nx;\n\ny - 1;")[0].contains("from line 4 on is ignored"));
    assert!(notes("1\nx;\nTITLE : one; equation").is_empty());
}

#[test]
fn given_variables_fix_the_order() {
    let system = System::parse_with("variables: x y\nx - 2y", &["y", "z", "x"]).unwrap();
    assert_eq!(system.to_string(), "variables: y z x\n-2*y + x\n");
    assert!(System::parse_with("w", &["x"]).is_err());
    assert!(System::parse_with("x", &["x", "x"]).is_err());
}

#[test]
fn numbers_are_exact() {
    for (text, expected) in [
        ("9007199254740993", "9007199254740993"),
        (" -.5E+1 ", "-5"),
        ("1.D-2", "1/100"),
        ("+6 / -4", "-3/2"),
    ] {
        assert_eq!(parse_rational(text).unwrap().to_string(), expected);
    }
    for text in [
        "", ".", "1e", "NaN", "1/0", "1_000", "0x10", "--1", "1/2/3", "1e9999",
    ] {
        assert!(parse_rational(text).is_err(), "{text}");
    }
}

fn rational() -> impl Strategy<Value = Rational> {
    let fraction =
        (any::<i64>(), 1..1000u32).prop_map(|(n, d)| Rational::from(n) / Rational::from(d));
    prop_oneof![(-1..2i64).prop_map(Rational::from), fraction]
}

proptest! {
    #[test]
    fn printing_reads_back(
        headers in prop::collection::vec("[iIeE]|im|sqrt|function|variables|pi|\\PC{0,4}", 3),
        terms in prop::collection::vec(([0..4u32, 0..4u32, 0..4u32], rational(), rational()), 0..6),
    ) {
        let terms = terms.into_iter().map(|(e, re, im)| (Monomial::new(e), Exact { re, im }));
        let polynomial = Polynomial::from_terms(3, terms);
        let system = System::new(identifiers(&headers), vec![-&polynomial, polynomial]).unwrap();
        prop_assert_eq!(identifiers(system.variables()), system.variables());
        prop_assert_eq!(System::parse(&system.to_string()).unwrap(), system);
    }

    #[test]
    fn floats_read_back(c in prop::num::f64::NORMAL | prop::num::f64::SUBNORMAL) {
        let system = System::new(vec!["x".into()], vec![Polynomial::linear(&[c], -c)]).unwrap();
        prop_assert_eq!(System::parse(&system.to_string()).unwrap().to_real().unwrap(), system);
    }

    #[test]
    fn expansion_agrees_with_integer_arithmetic(a in -9..9i64, b in -9..9i64, k in 0..6u32, x in -9..9i64) {
        let system = System::parse_with(&format!("({a}x - {b})^{k}(x + {a}) = -x^2"), &["x"]).unwrap();
        let expected = (a * x - b).pow(k) * (x + a) + x * x;
        prop_assert_eq!(system.to_rational().unwrap().evaluate(&[x.into()]), [expected.into()]);
    }

    #[test]
    fn no_text_panics(text in "([-+*/^=(){},;:\\[\\]\n .xyi012e²é#]|function |variables:|END|INPUT|CONFIG|sqrt|Pi){0,24}") {
        if let Err(error) = System::parse(&text) {
            prop_assert!(error.is_bad_input());
        }
    }
}
