//! Draws cost against length, and stack against depth.

use crate::boards::Results;
use crate::process::in_repository;
use anyhow::Result;
use plotters::coord::ranged1d::ValueFormatter;
use plotters::prelude::*;

const SIZE: (u32, u32) = (720, 420);

/// Told apart with any common colour blindness.
const COLOURS: [RGBColor; 6] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(0, 0, 0),
];

struct Line {
    label: &'static str,
    points: Vec<(f64, f64)>,
}

pub fn cost_against_length(results: &Results) -> Result<()> {
    let curves = [
        ("JSON, check", "json", "records"),
        ("JSON, winnow", "json_winnow", "records"),
        ("JSON, tree", "json_tree_large", "records"),
        ("NMEA, check", "nmea", "fields"),
        ("NMEA, tree", "nmea_tree_large", "fields"),
        ("equal counts, check", "equal_counts_large", "abab"),
    ];
    let lines = curves.map(|(label, image, series)| {
        let costs = results.curve(image, series).into_iter();
        let points = costs
            .map(|cost| (cost.input.bytes.len() as f64, cost.per_byte()))
            .collect();
        Line { label, points }
    });
    let (right, top) = extent(&lines);
    let axes = (
        (10.0..right * 1.3).log_scale(),
        (1.0..top * 2.0).log_scale(),
    );
    let labels = ["input length, bytes", "Cortex-M3 instructions per byte"];
    draw(
        "docs/cost-against-length.svg",
        axes,
        labels,
        SeriesLabelPosition::UpperRight,
        &lines,
    )
}

pub fn stack_against_depth(results: &Results) -> Result<()> {
    let curves = [
        ("check", "json"),
        ("winnow", "json_winnow"),
        ("serde-json-core", "json_serde_core"),
    ];
    let lines = curves.map(|(label, image)| {
        let costs = results.curve(image, "depth").into_iter();
        let points = costs
            .map(|cost| (cost.input.size.unwrap_or(0) as f64, cost.stack.into()))
            .collect();
        Line { label, points }
    });
    let (right, top) = extent(&lines);
    let axes = (0.0..right + 1.0, 0.0..top * 1.1);
    let labels = ["nested JSON arrays", "Cortex-M3 peak stack, bytes"];
    draw(
        "docs/stack-against-depth.svg",
        axes,
        labels,
        SeriesLabelPosition::UpperLeft,
        &lines,
    )
}

/// The largest x and the largest y.
fn extent(lines: &[Line]) -> (f64, f64) {
    let points = lines.iter().flat_map(|line| &line.points);
    points.fold((0.0, 0.0), |(right, top), &(x, y)| {
        (x.max(right), y.max(top))
    })
}

fn draw<Axis>(
    file: &str,
    (x, y): (Axis, Axis),
    [x_label, y_label]: [&str; 2],
    legend: SeriesLabelPosition,
    lines: &[Line],
) -> Result<()>
where
    Axis: plotters::coord::ranged1d::AsRangedCoord<Value = f64, CoordDescType: ValueFormatter<f64>>,
{
    let path = in_repository(file);
    let area = SVGBackend::new(&path, SIZE).into_drawing_area();
    area.fill(&WHITE)?;
    let font = ("sans-serif", 17);
    let whole = |figure: &f64| format!("{figure:.0}");
    let mut chart = ChartBuilder::on(&area)
        .margin(16)
        .x_label_area_size(48)
        .y_label_area_size(72)
        .build_cartesian_2d(x, y)?;
    chart
        .configure_mesh()
        .x_desc(x_label)
        .y_desc(y_label)
        .x_label_formatter(&whole)
        .y_label_formatter(&whole)
        .max_light_lines(0)
        .label_style(font)
        .draw()?;
    for (line, colour) in lines.iter().zip(COLOURS) {
        let stroke = colour.filled().stroke_width(2);
        chart
            .draw_series(LineSeries::new(line.points.clone(), stroke).point_size(3))?
            .label(line.label)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], stroke));
    }
    let mut key = chart.configure_series_labels();
    key.position(legend)
        .label_font(font)
        .background_style(WHITE)
        .draw()?;
    Ok(area.present()?)
}
