//! Plots, read back from their SVG and held against values that the standard library computes.

use std::f64::consts::PI;

use mpexpr::{ErrorKind, Evaluator, Plot, Precision};

const COLUMNS: usize = 512;
const HEIGHT: u32 = 480;

/// A picture in the units of its function.
struct Picture {
    /// For each column, the low and the high end of each stroke.
    strokes: Vec<Vec<[f64; 2]>>,
    /// The bottom and the top of the frame.
    view: [f64; 2],
    pixel: f64,
    has_doubts: bool,
}

fn plot(arguments: &str) -> Plot {
    let answer = mpexpr::eval(&format!("plot({arguments})"), Precision::Auto);
    answer.unwrap_or_else(|error| panic!("{arguments}: {error}")).plot().unwrap().clone()
}

/// The figures of each line in the paths of a class.
fn lines(page: &roxmltree::Document, class: &str) -> Vec<Vec<f64>> {
    let paths = page.descendants().filter(|node| node.attribute("class") == Some(class));
    let lines = paths.flat_map(|path| path.attribute("d").unwrap().split('M').skip(1));
    lines.map(|line| line.split([' ', 'V', 'H']).map(|figure| figure.parse().unwrap()).collect()).collect()
}

fn labels<'a>(page: &'a roxmltree::Document, anchor: &str) -> Vec<&'a str> {
    let texts = page.descendants().filter(|node| node.attribute("text-anchor") == Some(anchor));
    texts.map(|node| node.text().unwrap().trim()).collect()
}

impl Picture {
    fn of(arguments: &str) -> Self {
        let svg = plot(arguments).svg("", 720, HEIGHT);
        let page = roxmltree::Document::parse(&svg).unwrap();
        let (axes, grid) = (lines(&page, "axis"), lines(&page, "grid"));
        let ([left, bottom, top], right) = ([axes[0][0], axes[0][1], axes[0][2]], axes[1][2]);

        // The level lines of the grid come last, one for each label.
        let values: Vec<f64> = labels(&page, "end").iter().map(|label| label.parse().unwrap()).collect();
        let (first, last) = (grid[grid.len() - values.len()][1], grid[grid.len() - 1][1]);
        let pixel = (values[values.len() - 1] - values[0]) / (first - last);
        let value = |y: f64| values[0] + (first - y) * pixel;

        let mut strokes = vec![Vec::new(); COLUMNS];
        for line in lines(&page, "graph") {
            let column = ((line[0] - left) / (right - left) * COLUMNS as f64) as usize;
            strokes[column].push([value(line[1]), value(line[2])]);
        }
        Self {
            strokes,
            view: [value(bottom), value(top)],
            pixel,
            has_doubts: !lines(&page, "doubt").is_empty(),
        }
    }

    fn shows(&self, column: usize, y: f64, pixels: f64) -> bool {
        let slack = pixels * self.pixel;
        self.strokes[column].iter().any(|[low, high]| (low - slack..=high + slack).contains(&y))
    }

    fn highest(&self) -> f64 {
        self.strokes.iter().flatten().map(|stroke| stroke[1]).fold(f64::MIN, f64::max)
    }
}

fn column_of(x: f64, a: f64, b: f64) -> usize {
    ((x - a) / (b - a) * COLUMNS as f64) as usize
}

/// A function of the language, the same in doubles with NaN for no real value, and a range.
type Case = (&'static str, fn(f64) -> f64, f64, f64);

const CASES: &[Case] = &[
    ("x^3 - 3x", |x| x * x * x - 3.0 * x, -2.0, 2.5),
    ("sin(x)/x", |x| x.sin() / x, -10.0, 11.0),
    ("tan(x)", f64::tan, -5.0, 5.0),
    ("1/x^2", |x| 1.0 / (x * x), -1.0, 2.0),
    ("1/(x - cos(x))", |x| 1.0 / (x - x.cos()), -1.0, 2.0),
    ("log(x)", f64::ln, -1.0, 2.0),
    ("log(cos(x))", |x| x.cos().ln(), -4.0, 7.0),
    ("x*log(x)", |x| x * x.ln(), 0.0, 2.0),
    ("x^x", |x| x.powf(x), 0.0, 2.0),
    ("sqrt(1 - x^2)", |x| (1.0 - x * x).sqrt(), -1.5, 1.25),
    ("asin(x)", f64::asin, -1.25, 1.5),
    ("floor(x)", f64::floor, -2.25, 3.5),
    ("frac(3x)", |x| (3.0 * x).rem_euclid(1.0), -0.9, 1.1),
    ("floor(2^200 + x) - 2^200", f64::floor, -511.0 / 1024.0, 513.0 / 1024.0),
    ("abs(x)/x", |x| x.abs() / x, -1.0, 2.0),
    ("atan(1/x)", |x| (1.0 / x).atan(), -1.0, 2.0),
    ("exp(-1/x^2)", |x| (-1.0 / (x * x)).exp(), -1.0, 2.0),
    ("if(x < 1/3, x^2, 2 - x)", |x| if x < 1.0 / 3.0 { x * x } else { 2.0 - x }, -1.0, 1.0),
    ("max(sin(x), cos(3x))", |x| x.sin().max((3.0 * x).cos()), 0.0, 7.0),
    ("tanh(40x)", |x| (40.0 * x).tanh(), -1.0, 2.0),
    ("abs(exp(i*x) - 1/2)", |x| (1.25 - x.cos()).sqrt(), 0.0, 7.0),
    ("abs(x^2 - 1)", |x| (x * x - 1.0).abs(), -2.0, 2.5),
    ("abs(gamma(1/2 + i*x))", |x| (PI / (PI * x).cosh()).sqrt(), -2.0, 3.0),
    ("exp(i*x) + exp(-i*x)", |x| 2.0 * x.cos(), 0.0, 7.0),
    ("arg(exp(i*x))", |x| x.sin().atan2(x.cos()), 0.0, 10.0),
    ("(x - sin(x))/x^3", |x| (x - x.sin()) / (x * x * x), 0.5, 9.0),
    ("gamma(x)*gamma(1 - x)", |x| PI / (PI * x).sin(), 0.25, 2.5),
    ("besselj(1/2, x)", |x| (2.0 / (PI * x)).sqrt() * x.sin(), 0.5, 12.0),
    ("integrate(cos(t), t, 0, x)", f64::sin, 0.0, 5.0),
    ("sum(x^k/k!, k, 0, 3)", |x| 1.0 + x + x * x / 2.0 + x * x * x / 6.0, -2.0, 2.0),
];

#[test]
fn each_column_holds_its_values_and_little_else() {
    const POINTS: usize = 200;
    for &(text, f, a, b) in CASES {
        let picture = Picture::of(&format!("{text}, x, {a}, {b}"));
        assert!(!picture.has_doubts, "{text}");
        let at = |column: f64| f(a + (b - a) * column / COLUMNS as f64);
        let in_view = |y: &f64| (picture.view[0]..=picture.view[1]).contains(y);
        for column in 0..COLUMNS {
            let inside = (0..POINTS).map(|k| at(column as f64 + (k as f64 + 0.5) / POINTS as f64));
            for y in inside.clone().filter(in_view) {
                assert!(picture.shows(column, y, 0.05), "{text}: column {column} misses {y}");
            }
            // Only at a pole or at the end of a domain does a function move far between two of these points.
            let values: Vec<f64> = inside.chain([at(column as f64), at(column as f64 + 1.0)]).collect();
            for end in picture.strokes[column].iter().flatten() {
                let is_near = values.iter().any(|y| (y - end).abs() <= 4.0 * picture.pixel);
                let is_edge = values.iter().any(|y| !in_view(y)) && values.iter().any(|y| y.is_finite());
                let is_rim = picture.view.iter().any(|rim| (rim - end).abs() < picture.pixel);
                assert!(is_near || is_edge || is_rim, "{text}: column {column} reaches {end}");
            }
        }
    }
}

#[test]
fn no_spike_is_missed() {
    for (text, height) in [
        ("exp(-(1e6*(x - 0.3))^2)", 1.0),
        ("sin(x) + 50*exp(-(1e6*(x - 0.3))^2)", 50.0 + 0.3f64.sin()),
        ("1/(1 + 1e12*(x - 0.3)^2)", 1.0),
        ("1/((x - 0.3)^2 + 1e-12)", 1e12),
        ("max(0, 1e-6 - abs(x - 0.3))", 1e-6),
        ("if(abs(x - 0.3) < 1e-6, 7, 2)", 7.0),
        ("1 + sech(1e6*(x - 0.3))/1000", 1.001),
        ("exp(-(1e30*(x - 0.3))^2)", 1.0),
    ] {
        let picture = Picture::of(&format!("{text}, x, 0, 1"));
        assert!(picture.shows(column_of(0.3, 0.0, 1.0), height, 0.05), "{text}");
        assert!(picture.highest() < height + 16.0 * picture.pixel && !picture.has_doubts, "{text}");
        assert!(!picture.shows(column_of(0.31, 0.0, 1.0), height, 100.0), "{text}");
    }
}

#[test]
fn what_cancels_is_drawn_flat() {
    for (arguments, value) in [
        ("(1 - cos(x))/x^2, x, 1e-9, 2e-9", 0.5),
        ("(1 - cos(x))/x^2, x, -1e-9, 1e-9", 0.5),
        ("(1 - cos(x))/x^2, x, -3e-8, 4e-8", 0.5),
        ("(x - sin(x))/x^3, x, 0, 1e-9", 1.0 / 6.0),
        ("sin(x)^2 + cos(x)^2 - 1, x, 0, 9", 0.0),
        ("pi, x, 0, 1", PI),
    ] {
        let picture = Picture::of(arguments);
        assert!(!picture.has_doubts && picture.pixel > 1e-4, "{arguments}");
        for strokes in &picture.strokes {
            let is_level = strokes.iter().flatten().all(|end| (end - value).abs() <= picture.pixel);
            assert!(is_level && !strokes.is_empty(), "{arguments}: {strokes:?}");
        }
    }
}

#[test]
fn poles_and_jumps_are_not_joined_and_flatten_nothing() {
    for (text, a, b, x, gap, most) in [
        ("tan(x)", -5.0, 5.0, PI / 2.0, 0.0, 10.0),
        ("1/x", -1.0, 2.0, 0.0, 0.0, 15.0),
        ("1/(x - 0.3)^3", -1.0, 2.0, 0.3, 0.0, 50.0),
        ("gamma(x)", -3.5, 4.0, -1.0, 0.0, 20.0),
        ("zeta(x)", -2.0, 5.0, 1.0, 0.0, 10.0),
        ("floor(x)", 0.1, 2.5, 1.0, 0.5, 3.0),
        ("atan(1/x)", -1.0, 2.0, 0.0, 0.0, 2.0),
    ] {
        let picture = Picture::of(&format!("{text}, x, {a}, {b}"));
        assert!(!picture.has_doubts && !picture.shows(column_of(x, a, b), gap, 40.0), "{text}");
        assert!(picture.view.iter().all(|end| end.abs() < most), "{text}: {:?}", picture.view);
    }
}

#[test]
fn a_fast_wave_fills_its_band() {
    for text in ["sin(1e6*x), x, 0, 1", "sin(1/x), x, -1e-5, 2e-5"] {
        let picture = Picture::of(text);
        assert!(
            (0..COLUMNS).all(|column| picture.shows(column, -1.0, 0.05) && picture.shows(column, 1.0, 0.05))
        );
        assert!(picture.highest() < 1.07 && !picture.has_doubts, "{text}");
    }
}

#[test]
fn what_is_not_bounded_is_marked() {
    assert!(Picture::of("tan(1/x), x, -1, 2").has_doubts);
    let text = plot("tan(1/x), x, -1, 2").to_string();
    assert!(text.contains("─?") && text.ends_with("? no close bound was proved here"), "{text}");
}

#[test]
fn what_cannot_be_drawn_gets_a_message() {
    for (input, kind, message) in [
        ("plot(x, x, 1, 1)", ErrorKind::NoValue, "empty"),
        ("plot(x, x, 2, 1)", ErrorKind::NoValue, "empty"),
        ("plot(x, x, pi, pi)", ErrorKind::NoValue, "empty"),
        ("plot(x, x, sqrt(2)^2, 2)", ErrorKind::NoValue, "empty"),
        ("plot(x, x, 0, i)", ErrorKind::NoValue, "real"),
        ("plot(sqrt(x), x, -2, -1)", ErrorKind::NoValue, "no real value"),
        ("plot(log(x), x, -1, 0)", ErrorKind::NoValue, "no real value"),
        ("plot(log(-1 - x^2), x, -5, 5)", ErrorKind::NoValue, "no real value"),
        ("plot(erfinv(x), x, 2, 3)", ErrorKind::NoValue, "no real value"),
        ("plot(exp(exp(x)), x, 100, 200)", ErrorKind::Undecided, "cannot bound"),
        ("plot(x, x, 0, inf)", ErrorKind::Usage, "infinite"),
        ("plot(x, x, 0, 1) + 1", ErrorKind::Usage, "a plot"),
        ("plot(x = 0, 1, x^2)", ErrorKind::Usage, "comes first"),
    ] {
        let error = mpexpr::eval(input, Precision::Auto).unwrap_err();
        assert!(error.kind() == kind && error.message().contains(message), "{input}: {error:?}");
    }
}

#[test]
fn only_real_steps_count_under_the_option() {
    let mut calc = Evaluator::new();
    assert!(calc.eval("plot(abs(sqrt(x)), x, -2, -1)", Precision::Auto).is_ok());
    calc.options_mut().real = true;
    assert_eq!(
        calc.eval("plot(abs(sqrt(x)), x, -2, -1)", Precision::Auto).unwrap_err().kind(),
        ErrorKind::NoValue
    );
}

#[test]
fn ticks_are_round_at_any_scale() {
    for (arguments, expected) in [
        ("x, x, 0, 1", &["0", "0.1", "0.2"][..]),
        ("x, x, -pi, pi", &["-3", "-2", "-1", "0"]),
        ("x, x, 1e-400, 5e-400", &["1e-400", "2e-400"]),
        ("x - 1e20, x, 1e20, 1e20 + 1", &["x - 1e20", "0", "0.1"]),
        ("t + 5, t, -5 - 1e-30, -5 + 1e-30", &["t + 5", "-1e-30", "-5e-31"]),
    ] {
        let svg = plot(arguments).svg("title", 720, HEIGHT);
        let page = roxmltree::Document::parse(&svg).unwrap();
        let found = labels(&page, "middle");
        assert!(found.windows(expected.len()).any(|run| run == expected), "{arguments}: {found:?}");
    }
}

#[test]
fn text_keeps_to_its_size_and_puts_a_constant_at_its_tick() {
    let wave = plot("1e-7*sin(x), x, -30, 1234");
    for (width, height) in [(80, 20), (40, 10), (200, 50), (61, 13)] {
        let text = wave.text(width, height);
        assert!(
            text.lines().count() <= height && text.lines().all(|line| line.chars().count() <= width),
            "{text}"
        );
    }
    assert!(!wave.text(0, 0).is_empty() && !wave.text(usize::MAX, usize::MAX).is_empty());
    assert!(!wave.svg("", 0, 0).is_empty() && !wave.svg("", u32::MAX, u32::MAX).is_empty());

    let text = plot("1/2, x, 0, 1").to_string();
    let drawn: Vec<&str> = text.lines().filter(|line| line.contains('⠒')).collect();
    assert!(drawn.len() == 1 && drawn[0].starts_with("0.5 ┤"), "{text}");
}

#[test]
fn a_title_stays_text() {
    let svg = plot("x, x, 0, 1").svg("</title><script>a && b</script>\u{1}\"", 720, HEIGHT);
    let page = roxmltree::Document::parse(&svg).unwrap();
    assert!(!page.descendants().any(|node| node.has_tag_name("script")));
    assert_eq!(labels(&page, "middle")[0], "</title><script>a && b</script> \"");
}

#[test]
fn a_closure_plots_as_its_text_does_and_the_name_is_not_reserved() {
    let mut calc = Evaluator::new();
    let answer = calc.plot(|x| x.sin() / x, -10, "4*pi").unwrap();
    assert_eq!(answer.digits(), plot("sin(x)/x, x, -10, 4*pi").to_string());
    assert_eq!(calc.eval("plot = 2; plot(3)", Precision::Auto).unwrap().digits(), "6");
    assert_eq!(
        calc.eval("plot(a, b, c, d) = a + d; plot(1, 2, 3, 4)", Precision::Auto).unwrap().digits(),
        "5"
    );
}

#[cfg(feature = "cli")]
#[test]
fn the_command_saves_svg() {
    use crate::run::run;
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("plot.svg");
    let file = path.to_str().unwrap();

    let ran = run(&["--svg", file, "1 + 1"]);
    assert!(ran.code == 2 && ran.err.contains("no plot") && !path.exists(), "{ran:?}");
    assert!(run(&["--svg", file, "plot(x, x, 1, 0)"]).code == 1 && !path.exists());

    let ran = run(&["--svg", file, "f(x) = x^2; plot(if(x < 0, 0, f(x)), x, -1, 1)"]);
    assert_eq!((ran.code, ran.out.as_str(), ran.err.as_str()), (0, "", ""));
    let svg = std::fs::read_to_string(&path).unwrap();
    assert_eq!(
        labels(&roxmltree::Document::parse(&svg).unwrap(), "middle")[0],
        "plot(if(x < 0, 0, f(x)), x, -1, 1)"
    );
    assert_eq!(run(&["--svg", "-", "f(x) = x^2; plot(if(x < 0, 0, f(x)), x, -1, 1)"]).out, svg);
    assert_eq!(run(&["--svg", &format!("{file}/below"), "plot(x, x, 0, 1)"]).code, 2);
}
