//! The plots of a page, as SVG.

use std::ops::Range;

use anyhow::Result;
use plotters::coord::Shift;
use plotters::coord::combinators::WithKeyPoints;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use crate::terminal::printable;

/// Okabe and Ito's colours, which the colour-blind can tell apart.
const COLOURS: [RGBColor; 6] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
];
const GRID: RGBColor = RGBColor(226, 230, 236);
const FONT: &str = "sans-serif";
const SIZE: (u32, u32) = (560, 380);

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Point = (f64, f64);

pub(in crate::lab) struct Series {
    pub(in crate::lab) name: String,
    /// Chooses the colour.
    pub(in crate::lab) index: usize,
    pub(in crate::lab) line: Vec<Point>,
    pub(in crate::lab) dots: Vec<Point>,
}

pub(in crate::lab) enum Plot {
    /// Lines and dots, with a logarithmic height.
    Curves { title: String, axes: [&'static str; 2], series: Vec<Series> },
    /// For each label, spans and dots on a logarithmic axis, beside a line at 1.
    Ratios { title: String, axis: &'static str, rows: Vec<(String, Range<f64>, Vec<f64>)> },
    /// A bar for each number from `first` on.
    Bars { title: String, axes: [&'static str; 2], first: usize, heights: Vec<usize> },
    /// The keys of a search tree in order, with their depths.
    Tree(Vec<(String, usize)>),
}

impl Plot {
    pub(super) fn title(&self) -> &str {
        match self {
            Self::Curves { title, .. } | Self::Ratios { title, .. } | Self::Bars { title, .. } => {
                title
            }
            Self::Tree(_) => "The tree",
        }
    }

    pub(super) fn to_svg(&self) -> Result<String> {
        let size = match self {
            Self::Tree(nodes) => {
                let height = nodes.iter().map(|(_, depth)| depth + 1).max().unwrap_or(0);
                (80 + 44 * nodes.len() as u32, 40 + 56 * height as u32)
            }
            _ => SIZE,
        };
        let mut svg = String::new();
        {
            let area = SVGBackend::with_string(&mut svg, size).into_drawing_area();
            match self {
                Self::Curves { title, axes, series } => {
                    curves(chart(&area, title, 62), *axes, series)?
                }
                Self::Ratios { title, axis, rows } => ratios(chart(&area, title, 150), axis, rows)?,
                Self::Bars { title, axes, first, heights } => {
                    bars(chart(&area, title, 62), *axes, *first, heights)?
                }
                Self::Tree(nodes) => tree(&area, nodes)?,
            }
            area.present()?;
        }
        Ok(svg)
    }
}

type Chart<'a, 'b> = ChartBuilder<'a, 'b, SVGBackend<'b>>;

fn chart<'a, 'b>(area: &'a Area<'b>, title: &str, left: u32) -> Chart<'a, 'b> {
    let mut chart = ChartBuilder::on(area);
    chart.caption(title, (FONT, 19)).margin(14).x_label_area_size(42).y_label_area_size(left);
    chart
}

/// The positive `values`, with some room around them on a logarithmic axis.
fn span(values: impl Iterator<Item = f64>) -> Range<f64> {
    let widen = |span: Range<f64>, value: f64| span.start.min(value)..span.end.max(value);
    let span = values.filter(|value| value.is_normal()).fold(1.0..1.0, widen);
    span.start / 1.6..span.end * 1.6
}

/// Marks 1, 2 and 5 in each decade, or the decades alone if there are many.
fn logarithmic(span: Range<f64>) -> WithKeyPoints<LogCoord<f64>> {
    let steps: &[f64] = if span.end / span.start < 300.0 { &[1.0, 2.0, 5.0] } else { &[1.0] };
    let decades = span.start.log10().floor() as i32..=span.end.log10() as i32;
    let marks = decades.flat_map(|decade| steps.iter().map(move |step| step * 10f64.powi(decade)));
    let marks = Vec::from_iter(marks.filter(|mark| span.contains(mark)));
    let stride = marks.len().div_ceil(9).max(1);
    span.log_scale().with_key_points(marks.into_iter().step_by(stride).collect())
}

fn label(value: &f64) -> String {
    if (1e-3..1e6).contains(value) || *value == 0.0 {
        ((value * 1e4).round() / 1e4).to_string()
    } else {
        format!("{value:.0e}")
    }
}

fn curves(mut chart: Chart, [x, y]: [&str; 2], series: &[Series]) -> Result<()> {
    let points = || series.iter().flat_map(|series| series.line.iter().chain(&series.dots));
    let right = points().map(|point| point.0).fold(1.0, f64::max);
    let mut chart = chart
        .build_cartesian_2d(0.0..right * 1.02, logarithmic(span(points().map(|point| point.1))))?;
    let mut mesh = chart.configure_mesh();
    mesh.max_light_lines(0).bold_line_style(GRID).label_style((FONT, 15)).x_desc(x).y_desc(y);
    mesh.x_label_formatter(&label).y_label_formatter(&label).draw()?;
    for Series { name, index, line, dots } in series {
        let colour = COLOURS[index % COLOURS.len()];
        let is_visible = |point: &&Point| point.1 > 0.0;
        chart
            .draw_series(LineSeries::new(
                line.iter().filter(is_visible).copied(),
                colour.stroke_width(2),
            ))?
            .label(name)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 18, y)], colour.stroke_width(3)));
        chart.draw_series(
            dots.iter()
                .filter(is_visible)
                .map(|&dot| Circle::new(dot, 4, colour.mix(0.6).filled())),
        )?;
    }
    let rises = series.iter().any(|series| {
        series.line.first().zip(series.line.last()).is_some_and(|(first, last)| last.1 > first.1)
    });
    let mut legend = chart.configure_series_labels();
    legend.position(if rises {
        SeriesLabelPosition::UpperLeft
    } else {
        SeriesLabelPosition::LowerLeft
    });
    Ok(legend.label_font((FONT, 15)).background_style(WHITE.mix(0.85)).draw()?)
}

fn ratios(mut chart: Chart, axis: &str, rows: &[(String, Range<f64>, Vec<f64>)]) -> Result<()> {
    let values = rows
        .iter()
        .flat_map(|(_, span, dots)| [span.start, span.end].into_iter().chain(dots.clone()));
    let (width, count) = (span(values), rows.len() as f64);
    let mut chart = chart.build_cartesian_2d(logarithmic(width.clone()), 0.5..count + 0.5)?;
    let name = |height: &f64| match rows.get((count - height) as usize) {
        Some((name, ..)) if height.fract() == 0.0 => printable(name),
        _ => String::new(),
    };
    let mut mesh = chart.configure_mesh();
    mesh.max_light_lines(0).bold_line_style(GRID).label_style((FONT, 15)).x_desc(axis).x_labels(8);
    mesh.y_labels(rows.len() + 1).x_label_formatter(&label).y_label_formatter(&name).draw()?;
    chart.draw_series(LineSeries::new(
        [(1.0, 0.5), (1.0, count + 0.5)],
        COLOURS[1].stroke_width(2),
    ))?;
    for ((_, span, dots), below) in rows.iter().zip(0..) {
        let at = |ratio: f64| (ratio.clamp(width.start, width.end), count - f64::from(below));
        chart.draw_series(LineSeries::new(
            [at(span.start), at(span.end)],
            COLOURS[5].stroke_width(3),
        ))?;
        chart.draw_series(
            dots.iter().map(|&dot| Circle::new(at(dot), 4, COLOURS[0].mix(0.6).filled())),
        )?;
    }
    Ok(())
}

fn bars(mut chart: Chart, [x, y]: [&str; 2], first: usize, heights: &[usize]) -> Result<()> {
    let (left, top) = (first as f64 - 0.5, heights.iter().copied().max().unwrap_or(0) as f64 + 1.0);
    let mut chart = chart.build_cartesian_2d(left..left + heights.len().max(1) as f64, 0.0..top)?;
    let whole = |value: &f64| if value.fract() == 0.0 { label(value) } else { String::new() };
    let mut mesh = chart.configure_mesh();
    mesh.max_light_lines(0)
        .bold_line_style(GRID)
        .disable_x_mesh()
        .label_style((FONT, 15))
        .x_desc(x)
        .y_desc(y);
    mesh.x_label_formatter(&whole).y_label_formatter(&whole).draw()?;
    // The outline keeps a bar visible where there are more of them than pixels.
    let bar = |(&height, place): (&usize, usize)| {
        let corners = [(place as f64 - 0.4, 0.0), (place as f64 + 0.4, height as f64)];
        [COLOURS[0].filled(), COLOURS[0].stroke_width(1)]
            .map(|style| Rectangle::new(corners, style))
    };
    chart.draw_series(
        heights.iter().zip(first..).filter(|(height, _)| **height != 0).flat_map(bar),
    )?;
    Ok(())
}

fn tree(area: &Area, nodes: &[(String, usize)]) -> Result<()> {
    let at = |node: usize| (62 + 44 * node as i32, 40 + 56 * nodes[node].1 as i32);
    for (node, (_, depth)) in nodes.iter().enumerate() {
        // The nearest shallower nodes on each side are ancestors, and one of them is the parent.
        let is_above = |other: &usize| nodes[*other].1 < *depth;
        let above = [(0..node).rfind(is_above), (node..nodes.len()).find(is_above)];
        if let Some(parent) = above.into_iter().flatten().max_by_key(|&other| nodes[other].1) {
            area.draw(&PathElement::new([at(node), at(parent)], COLOURS[0].stroke_width(2)))?;
        }
    }
    let style = TextStyle::from((FONT, 17)).pos(Pos::new(HPos::Center, VPos::Center));
    for (node, (key, _)) in nodes.iter().enumerate() {
        area.draw(&Circle::new(at(node), 19, GRID.filled()))?;
        area.draw_text(&printable(key), &style, at(node))?;
    }
    Ok(())
}
