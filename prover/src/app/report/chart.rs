//! Bar charts, scatter plots and graphs as inline SVG. The page's style sheet gives them their colours.

use crate::app::explain::escape_html;
use crate::arith::notation::joined;

const WIDTH: f64 = 480.;
const HEIGHT: f64 = 280.;
const LEFT: f64 = 58.;
const RIGHT: f64 = WIDTH - 24.;
const TOP: f64 = 12.;
const BOTTOM: f64 = HEIGHT - 46.;

pub struct Axis {
    pub title: &'static str,
    pub low: f64,
    pub high: f64,
    ticks: Vec<(f64, String)>,
}

impl Axis {
    /// From 0 to a round number. The ticks are whole numbers.
    pub fn linear(title: &'static str, largest: f64) -> Self {
        let step = round_step(largest / 5.);
        let steps = (largest / step).ceil().max(1.);
        let tick = |index| (f64::from(index) * step, short(f64::from(index) * step));
        Self {
            title,
            low: 0.,
            high: steps * step,
            ticks: (0..=steps as i32).map(tick).collect(),
        }
    }

    /// For decimal logarithms, between whole powers of ten.
    pub fn logarithmic(title: &'static str, values: impl Iterator<Item = f64> + Clone) -> Self {
        let low = values.clone().fold(f64::INFINITY, f64::min).floor();
        let decades = (values.fold(low, f64::max) - low).floor() + 1.;
        let step = round_step(decades / 7.);
        let steps = (decades / step).ceil();
        let tick = |index| low + f64::from(index) * step;
        let ticks = (0..=steps as i32)
            .map(tick)
            .map(|at| (at, power_of_ten(at as i32)))
            .collect();
        Self {
            title,
            low,
            high: low + steps * step,
            ticks,
        }
    }

    /// With round ticks inside the range. `None` if floating point cannot tell them apart.
    pub fn between(title: &'static str, [low, high]: [f64; 2]) -> Option<Self> {
        let size = low.abs().max(high.abs());
        if !(size < 1e100 && high - low > size * 1e-6) {
            return None;
        }
        let step = round_step(100. * (high - low) / 7.) / 100.;
        let multiples = (low / step).ceil() as i64..=(high / step).floor() as i64;
        let tick = |multiple| (multiple as f64 * step * 100.).round() / 100.;
        let label = |at: f64| {
            if size < 1e6 {
                at.to_string()
            } else {
                format!("{at:.2e}")
            }
        };
        Some(Self {
            title,
            low,
            high,
            ticks: multiples.map(tick).map(|at| (at, label(at))).collect(),
        })
    }

    /// For bars of width 1 around 0, 1, …, `largest`.
    pub fn counts(title: &'static str, largest: usize) -> Self {
        let step = round_step(largest as f64 / 12.) as usize;
        let ticks = (0..=largest)
            .step_by(step)
            .map(|count| (count as f64, count.to_string()))
            .collect();
        Self {
            title,
            low: -0.5,
            high: largest as f64 + 0.5,
            ticks,
        }
    }

    /// How far along the axis a value is, from 0 to 1.
    pub fn share(&self, value: f64) -> f64 {
        (value - self.low) / (self.high - self.low)
    }
}

/// The least of 1, 2, 5, 10, 20, … that is at least this large.
fn round_step(least: f64) -> f64 {
    let power = 10f64.powf(least.max(1.).log10().floor());
    [1., 2., 5.]
        .map(|digit| digit * power)
        .into_iter()
        .find(|&step| step >= least)
        .unwrap_or(10. * power)
}

fn short(number: f64) -> String {
    if number < 1e5 {
        number.to_string()
    } else {
        format!("{number:.1e}").replace(".0", "")
    }
}

fn power_of_ten(exponent: i32) -> String {
    if (-3..=3).contains(&exponent) {
        return 10f64.powi(exponent).to_string();
    }
    let raised = |digit: char| {
        digit
            .to_digit(10)
            .and_then(|d| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(d as usize))
            .unwrap_or('⁻')
    };
    "10".chars()
        .chain(exponent.to_string().chars().map(raised))
        .collect()
}

pub struct Chart {
    pub x: Axis,
    y: Axis,
    marks: String,
}

impl Chart {
    pub fn new(x: Axis, y: Axis) -> Self {
        Self {
            x,
            y,
            marks: String::new(),
        }
    }

    fn across(&self, x: f64) -> f64 {
        LEFT + self.x.share(x) * (RIGHT - LEFT)
    }

    fn down(&self, y: f64) -> f64 {
        BOTTOM - self.y.share(y) * (BOTTOM - TOP)
    }

    /// A bar between two shares of the x-axis. One of height zero still shows, as a line.
    pub fn bar(&mut self, [from, to]: [f64; 2], value: f64, class: &str, tip: &str) {
        let (x, width) = (
            LEFT + from * (RIGHT - LEFT) + 0.5,
            (to - from) * (RIGHT - LEFT) - 1.,
        );
        let (y, tip) = (self.down(value).min(BOTTOM - 1.), escape_html(tip));
        let height = BOTTOM - y;
        self.marks += &format!(
            r#"<rect class="{class}" x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}"><title>{tip}</title></rect>"#
        );
    }

    pub fn dot(&mut self, x: f64, y: f64, tip: &str) {
        let (x, y, tip) = (self.across(x), self.down(y), escape_html(tip));
        self.marks +=
            &format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="2.5"><title>{tip}</title></circle>"#);
    }

    /// A rational point of a graph.
    pub fn point(&mut self, x: f64, y: f64, tip: &str) {
        let (x, y, tip) = (self.across(x), self.down(y), escape_html(tip));
        self.marks += &format!(
            r#"<circle class="point" cx="{x:.1}" cy="{y:.1}" r="4"><title>{tip}</title></circle>"#
        );
    }

    /// A line through these places, cut off at the frame.
    pub fn line(&mut self, places: &[[f64; 2]]) {
        let place = |&[x, y]: &[f64; 2]| {
            format!("{:.1},{:.1}", self.across(x), self.down(y).clamp(-1e5, 1e5))
        };
        let places = joined(places.iter().map(place), " ");
        let (width, height) = (RIGHT - LEFT, BOTTOM - TOP);
        self.marks += &format!(
            r#"<svg x="{LEFT}" y="{TOP}" width="{width}" height="{height}" viewBox="{LEFT} {TOP} {width} {height}"><polyline points="{places}"/></svg>"#
        );
    }

    pub fn svg(&self) -> String {
        let text = |x: f64, y: f64, anchor: &str, text: &str| {
            format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{text}</text>"#)
        };
        let line = |x1: f64, y1: f64, x2: f64, y2: f64| {
            format!(r#"<path d="M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}"/>"#)
        };
        let mut parts = Vec::new();
        for (at, label) in &self.y.ticks {
            let y = self.down(*at);
            parts.extend([
                line(LEFT, y, RIGHT, y),
                text(LEFT - 6., y + 4., "end", label),
            ]);
        }
        for (at, label) in &self.x.ticks {
            let x = self.across(*at);
            parts.extend([
                line(x, BOTTOM, x, BOTTOM + 5.),
                text(x, BOTTOM + 19., "middle", label),
            ]);
        }
        let (x_title, y_title) = (self.x.title, self.y.title);
        parts.push(text((LEFT + RIGHT) / 2., HEIGHT - 6., "middle", x_title));
        let turned = text(-(TOP + BOTTOM) / 2., 12., "middle", y_title);
        format!(
            r#"<svg viewBox="0 0 {WIDTH} {HEIGHT}" role="img" aria-label="{y_title} against {x_title}">{}<g transform="rotate(-90)">{turned}</g>{}</svg>"#,
            parts.concat(),
            self.marks
        )
    }
}
