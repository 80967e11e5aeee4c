//! The statistics that Hast's paper gives for its own run. A figure with no data is left out.

use super::chart::{Axis, Chart};
use super::statistics::{Statistics, Trial};
use crate::arith::notation::counted;

const TIME_BINS: usize = 24;
const DISCRIMINANT_BINS: usize = 10;

pub fn all(statistics: &Statistics) -> String {
    [times, success, twist_counts, heights]
        .iter()
        .filter_map(|figure| figure(statistics))
        .collect()
}

fn figure(id: &str, title: &str, chart: &Chart, caption: &str) -> Option<String> {
    Some(format!(
        "<figure id=\"{id}\"><h3>{title}</h3>{}<figcaption>{caption}</figcaption></figure>\n",
        chart.svg()
    ))
}

fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    Some((values.get(values.len() / 2)? + values[(values.len() - 1) / 2]) / 2.)
}

/// The bin of a value at this share of an axis.
fn bin(share: f64, bins: usize) -> usize {
    ((share * bins as f64) as usize).min(bins - 1)
}

fn histogram(
    axis: Axis,
    what: &'static str,
    noun: &str,
    bins: usize,
    values: impl Iterator<Item = f64>,
) -> Chart {
    let mut counts = vec![0; bins];
    values.for_each(|value| counts[bin(axis.share(value), bins)] += 1);
    let tallest = counts.iter().copied().max().unwrap_or(0);
    let mut chart = Chart::new(axis, Axis::linear(what, tallest as f64));
    for (index, &count) in counts.iter().enumerate().filter(|&(_, &count)| count > 0) {
        let edges = [index, index + 1].map(|edge| edge as f64 / bins as f64);
        chart.bar(edges, count as f64, "first", &counted(count, noun));
    }
    chart
}

fn times(statistics: &Statistics) -> Option<String> {
    let seconds = &statistics.proof_seconds;
    let median = median(seconds.clone())?;
    let mean = seconds.iter().sum::<f64>() / seconds.len() as f64;
    let logarithms = seconds.iter().map(|time| time.max(1e-3).log10());
    let axis = Axis::logarithmic("seconds (logarithmic)", logarithms.clone());
    let chart = histogram(axis, "curves", "curve", TIME_BINS, logarithms);
    let caption = format!(
        "Wall time of the proved curves, checking included: median {median:.2} s, mean {mean:.2} s."
    );
    figure("times", "Time to a proof", &chart, &caption)
}

fn success(statistics: &Statistics) -> Option<String> {
    let logarithms = statistics.trials.iter().map(|trial| trial.log_discriminant);
    let largest = logarithms.clone().fold(0., f64::max);
    // Equal widths suit a table of all curves up to a bound. Other sets would crowd one bin.
    let is_linear = largest < 15. && largest - median(logarithms.clone().collect())? < 1.;
    let axis = match is_linear {
        true => Axis::linear("absolute discriminant", 10f64.powf(largest)),
        false => Axis::logarithmic("absolute discriminant", logarithms),
    };
    let mut bins: Vec<Vec<&Trial>> = vec![Vec::new(); DISCRIMINANT_BINS];
    for trial in &statistics.trials {
        let logarithm = trial.log_discriminant;
        let value = if is_linear {
            10f64.powf(logarithm)
        } else {
            logarithm
        };
        bins[bin(axis.share(value), DISCRIMINANT_BINS)].push(trial);
    }
    let mut chart = Chart::new(axis, Axis::linear("percent of curves", 100.));
    for (index, rows) in bins.iter().enumerate().filter(|(_, rows)| !rows.is_empty()) {
        let proved = rows.iter().filter(|trial| trial.is_proved);
        let empty = rows.iter().filter(|trial| trial.has_empty_twist);
        for (count, class, offsets) in [
            (proved.count(), "first", [0.08, 0.6]),
            (empty.count(), "second", [0.6, 0.92]),
        ] {
            let edges = offsets.map(|offset| (index as f64 + offset) / DISCRIMINANT_BINS as f64);
            let tip = format!("{count} of {}", counted(rows.len(), "curve"));
            chart.bar(edges, 100. * count as f64 / rows.len() as f64, class, &tip);
        }
    }
    let caption = "The share that is <span class=\"first\">proved</span>, and the share that is \
        <span class=\"second\">open with an apparently empty twist</span>. The discriminant is that of the model as given.";
    figure("success", "Success against discriminant", &chart, caption)
}

fn twist_counts(statistics: &Statistics) -> Option<String> {
    let largest = *statistics.twist_counts.keys().max()?;
    let counts = statistics.twist_counts.iter();
    let counts = counts.flat_map(|(count, &twists)| std::iter::repeat_n(count, twists));
    let caption = format!(
        "The {} of the proved curves that survive the local conditions. Points with the same x count \
         once; for an irreducible quintic there is one over each x.",
        counted(counts.clone().count(), "twist")
    );
    let axis = Axis::counts("rational points", largest);
    let chart = histogram(
        axis,
        "twists",
        "twist",
        largest + 1,
        counts.map(|&count| count as f64),
    );
    figure("twist-counts", "Size of Z<sub>δ</sub>(Q)", &chart, &caption)
}

fn heights(statistics: &Statistics) -> Option<String> {
    let median = median(statistics.log_heights.clone())?;
    let dots = || statistics.dots.iter();
    let mut chart = Chart::new(
        Axis::logarithmic(
            "absolute discriminant",
            dots().map(|dot| dot.log_discriminant),
        ),
        Axis::logarithmic("largest height", dots().map(|dot| dot.log_height)),
    );
    dots().for_each(|dot| chart.dot(dot.log_discriminant, dot.log_height, &dot.label));
    let thinned = match statistics.thinning {
        0 => String::new(),
        halvings => format!(" One curve in {} is drawn.", 1 << halvings),
    };
    let caption = format!(
        "For each proved curve, the largest coordinate of a point of any Z<sub>δ</sub>, in the \
         equations of its certificate: median {:.0}.{thinned}",
        10f64.powf(median)
    );
    figure("heights", "Heights on Z<sub>δ</sub>", &chart, &caption)
}
