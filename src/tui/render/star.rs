//! View 4: one star.
//!
//! ```text
//! facts and noise      | c(t) and visits
//! year   | s–Δmag      | dark hole
//! ```

use std::f64::consts::TAU;

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::{Style, Styled, Stylize};
use ratatui::text::Line;

use super::page::{Page, bar, muted};
use super::plan::time_axis;
use super::plot::{Axis, Plot, shade};
use super::sky_map::{keepout_legend, texture};
use super::visibility::year_around;
use crate::numerics::Interval;
use crate::planets::{Class, Planet, Sighting};
use crate::report::count;
use crate::survey::Kind;
use crate::tui::state::{App, StarStory, Story};
use crate::tui::theme::{ACCENT, GOOD, MUTED, SUN, VIOLET};
use crate::units::{flux_of_mag, mag_of_flux};

pub(super) fn draw(page: &mut Page, area: Rect, app: &App, story: &Story) {
    let Some(star) = app.selected_star() else {
        return page.message(area, "There is no star to show.");
    };
    let [top, bottom] =
        Layout::vertical([Length((area.height * 2 / 5).max(9)), Fill(1)]).areas(area);
    let [facts, chart] = Layout::horizontal([Fill(1); 2]).areas(top);
    let list_height = if facts.height >= 16 { facts.height - 11 } else { 0 };
    let [facts, system] = Layout::vertical([Fill(1), Length(list_height)]).areas(facts);
    let planets = planets(story, star, app.day);
    noise(page, facts, story, star);
    planet_list(page, system, star, &planets);
    let visits_width = if chart.width >= 70 { 36 } else { 0 };
    let [chart, list] = Layout::horizontal([Fill(1), Length(visits_width)]).areas(chart);
    completeness(page, chart, story, star);
    visits(page, list, story, star);
    let [left, middle, right] = Layout::horizontal([Fill(1); 3]).areas(bottom);
    year(page, left, app.day, story, star);
    density(page, middle, story, star, &planets);
    dark_hole(page, right, story, star, &planets);
}

/// A simulated planet on the day shown.
struct Shown {
    planet: Planet,
    seen: Sighting,
    symbol: &'static str,
    style: Style,
}

fn planets(story: &Story, star: &StarStory, day: f64) -> Vec<Shown> {
    let host = &star.target.star;
    let images = story
        .entries_of(star)
        .filter(|entry| entry.kind == Kind::Detection && entry.span.end <= day);
    let found: Vec<usize> =
        images.flat_map(|entry| &entry.planets).filter(|o| o.is_new).map(|o| o.index).collect();
    let shown = |(index, planet): (usize, Planet)| {
        let (symbol, colour) = if found.contains(&index) { ("★", GOOD) } else { ("●", VIOLET) };
        let seen = planet.on_day(day, host.mass_msun);
        Shown { planet, seen, symbol, style: Style::new().fg(colour).bold() }
    };
    story.planned.surveyor.universe.planets(story.log.seed, host).enumerate().map(shown).collect()
}

fn planet_list(page: &mut Page, area: Rect, star: &StarStory, planets: &[Shown]) {
    let host = &star.target.star;
    let inner =
        page.panel(area, &format!("{} in this universe", count(planets.len(), "planet")), &[]);
    let rows = planets.iter().map(|Shown { planet, seen, symbol, style }| {
        let (radius, orbit) = (planet.radius_earth, planet.orbit.semi_major_axis_au);
        let (angle, dmag) = (
            seen.separation_au / host.distance_pc,
            mag_of_flux(seen.flux_ratio(planet.brightness())),
        );
        let class = Class::of(planet, host.best_luminosity()).word();
        Line::from(vec![
            symbol.set_style(*style),
            format!(" {radius:7.1} {orbit:6.2} {angle:6.3} {dmag:5.1}  {class}").into(),
        ])
    });
    page.lines(
        inner,
        [muted("  R/Earth   a/au arcsec  Δmag  class").into()].into_iter().chain(rows),
    );
}

fn first_zodi(star: &StarStory) -> f64 {
    star.visits.first().map_or(star.target.zodi.start, |visit| visit.relative_zodi)
}

fn noise(page: &mut Page, area: Rect, story: &Story, star: &StarStory) {
    let (host, mission) = (&star.target.star, &story.planned.mission);
    let inner = page.panel(area, &host.names.full(), &[]);
    let response = mission.camera.response(host, mission.working_angle_arcsec);
    let scene = mission.camera.flat_scene(host, first_zodi(star));
    let total = response.rates(scene).background;
    let visible = 100.0 * star.target.visibility.fraction;
    let mut lines = vec![Line::from(format!(
        "{} {} pc V {} visible {visible:.0}%",
        host.spectral_type, host.distance_pc, host.v_mag
    ))];
    if inner.height > 8 {
        lines.extend([muted(host.names.aliases.join(", ")).into(), Line::default()]);
    }
    lines.push(
        muted(format!("noise at {:.3}″: {total:.2e} counts/s", mission.working_angle_arcsec))
            .into(),
    );
    let label_width = if inner.width > 50 { 21 } else { 13 };
    for (name, rate) in response.noise_budget(scene).into_iter().filter(|&(_, rate)| rate > 0.0) {
        let name = if name.len() < label_width { name } else { "clock charge" };
        let meter = bar(rate / total, usize::from(inner.width).saturating_sub(label_width + 6));
        lines.push(Line::from(vec![
            format!("{name:label_width$}").into(),
            meter.fg(ACCENT),
            format!(" {:3.0}%", 100.0 * rate / total).into(),
        ]));
    }
    page.lines(inner, lines);
}

/// Later visits are drawn at the completeness that they bring the star to.
fn completeness(page: &mut Page, area: Rect, story: &Story, star: &StarStory) {
    let gains: Vec<String> =
        star.visits.iter().map(|visit| format!("+{:.3}", visit.completeness)).collect();
    let numbers: Vec<String> = (1..=gains.len()).map(|visit| (visit % 10).to_string()).collect();
    let style = Style::new().fg(GOOD).bold();
    let mut legend: Vec<_> =
        numbers.iter().zip(&gains).map(|(number, gain)| (&**number, style, &**gain)).collect();
    legend.insert(0, ("visit", MUTED.into(), ""));
    let inner = page.panel(area, "Completeness by integration, d", &legend);
    let curve = story.planned.planner.curves.curve(star.index);
    let x = time_axis(story, star.visits.iter().map(|visit| visit.integration_days));
    let mut plot = Plot::new(
        page,
        inner,
        x,
        Axis::linear(0.0, curve.at(f64::INFINITY).max(star.completeness())),
    );
    plot.curve(ACCENT, |days| Some(curve.at(days)));
    let mut so_far = 0.0;
    for (visit, number) in star.visits.iter().zip(&numbers) {
        so_far += visit.completeness;
        plot.mark(visit.integration_days, so_far, number, style);
    }
}

fn visits(page: &mut Page, area: Rect, story: &Story, star: &StarStory) {
    let inner = page.panel(area, "Visits", &[]);
    let rows = star.visits.iter().map(|visit| {
        let (date, zodi) = (
            story.date(visit.span.start),
            story.planned.mission.camera.zodi_mag(visit.relative_zodi),
        );
        format!(
            "{:>2} {date} {:6.3} {:+.4} {zodi:5.2}",
            visit.visit, visit.integration_days, visit.completeness
        )
        .into()
    });
    page.lines(inner, [muted("   date          t/d  adds c  zodi").into()].into_iter().chain(rows));
}

fn year(page: &mut Page, area: Rect, day: f64, story: &Story, star: &StarStory) {
    let mut legend = vec![("●", GOOD.into(), "visit")];
    legend.extend(keepout_legend());
    let inner = page.panel(area, "Zodi, mag, by day", &legend);
    let (year, sky, line) =
        (year_around(day, story), &story.planned.planner.sky, &star.target.line);
    let mag = |relative| story.planned.mission.camera.zodi_mag(relative);
    let mags = Interval::new(mag(star.target.zodi.end) - 0.05, mag(star.target.zodi.start) + 0.05);
    let mut plot = Plot::new(
        page,
        inner,
        Axis::linear(year.start, year.end),
        Axis::linear(mags.start, mags.end),
    );
    let blocker = |day: f64| sky.snapshot(day).blocker(line.direction);
    plot.fill(|days, _| blocker(days.middle()).map(texture));
    plot.curve(ACCENT, |day| blocker(day).is_none().then(|| mag(sky.zodi(line, day))));
    plot.rule(day, MUTED);
    for visit in &star.visits {
        plot.mark(visit.span.middle(), mag(visit.relative_zodi), "●", Style::new().fg(GOOD).bold());
    }
}

/// Fig. 3 of the paper, with the part that the first visit reaches.
fn density(page: &mut Page, area: Rect, story: &Story, star: &StarStory, planets: &[Shown]) {
    let inner = page.panel(
        area,
        "Δmag by separation, au",
        &[("▓", ACCENT.into(), "in reach"), ("·", MUTED.into(), "others")],
    );
    let (mission, host) = (&story.planned.mission, &star.target.star);
    let (mode, scale) =
        (&mission.camera.mode, mission.planets.population.orbit_scale(host.best_luminosity()));
    let angles = mode.coronagraph.working_angles_arcsec;
    let days = star.visits.first().map_or(1.0, |visit| visit.integration_days);
    let limit_at = |angle| {
        mag_of_flux(
            mission.camera.flat_rates(host, first_zodi(star), angle).faintest_flux_ratio(days),
        )
    };
    let limit = Interval::new(10.0, 40.0).nearest(limit_at(mission.working_angle_arcsec)).round();
    let distances = mission.planets.population.distances_au();
    let x = Axis::logarithmic(
        (angles.start * host.distance_pc / 3.0).min(distances.end * scale / 10.0),
        (angles.end * host.distance_pc * 3.0)
            .min(distances.end * scale * 1.5)
            .max(angles.start * host.distance_pc * 1.5),
    );
    let mut plot = Plot::new(page, inner, x, Axis::linear(limit + 4.0, limit - 6.0));
    // Planets in each unit of ln s and of magnitude, since cells differ in size between windows.
    let density = |separations: Interval, dmags: Interval| {
        let annulus = story
            .density
            .annulus(Interval::new(separations.start / scale, separations.end / scale));
        let [faint, bright] = [dmags.start, dmags.end]
            .map(|dmag| annulus.brighter_than(flux_of_mag(dmag) * scale * scale));
        (faint - bright) / (separations.end / separations.start).ln() / -dmags.length()
    };
    let greatest = std::cell::Cell::new(1e-9_f64);
    plot.fill(|separations, dmags| {
        greatest.set(greatest.get().max(density(separations, dmags)));
        None
    });
    plot.fill(|separations, dmags| {
        let (angle, share) =
            (separations.middle() / host.distance_pc, density(separations, dmags) / greatest.get());
        if angles.contains(angle) && dmags.middle() <= limit_at(angle) {
            Some((shade(share.sqrt()).unwrap_or("░"), ACCENT.into()))
        } else {
            [(0.5, "+"), (0.2, ":"), (0.02, "·")]
                .into_iter()
                .find(|&(least, _)| share >= least)
                .map(|(_, s)| (s, MUTED.into()))
        }
    });
    for Shown { planet, seen, symbol, style } in planets {
        plot.mark(
            seen.separation_au,
            mag_of_flux(seen.flux_ratio(planet.brightness())),
            symbol,
            *style,
        );
    }
}

fn dark_hole(page: &mut Page, area: Rect, story: &Story, star: &StarStory, planets: &[Shown]) {
    let inner = page.panel(
        area,
        &if area.width > 40 {
            format!("Dark hole, arcsec: {}", count(planets.len(), "planet"))
        } else {
            "Dark hole, arcsec".into()
        },
        &[
            ("●", VIOLET.into(), "planet"),
            ("★", GOOD.into(), "found"),
            ("⠒", ACCENT.into(), "IWA, OWA"),
        ],
    );
    let angles = story.planned.mission.camera.mode.coronagraph.working_angles_arcsec;
    // A cell is about twice as tall as it is wide.
    let aspect = f64::from(inner.width.saturating_sub(5).max(1))
        / (2.0 * f64::from(inner.height.saturating_sub(1).max(1)));
    let [half_width, half_height] =
        [aspect.max(1.0), aspect.recip().max(1.0)].map(|stretch| 1.1 * angles.end * stretch);
    let mut plot = Plot::new(
        page,
        inner,
        Axis::linear(-half_width, half_width),
        Axis::linear(-half_height, half_height),
    );
    for radius in [angles.start, angles.end] {
        let rim = (0..360).map(|step| (f64::from(step) / 360.0 * TAU).sin_cos());
        rim.for_each(|(sin, cos)| plot.dot(radius * cos, radius * sin, ACCENT));
    }
    for Shown { seen, symbol, style, .. } in planets {
        let [x, y] = seen.offset_au().map(|au| au / star.target.star.distance_pc);
        plot.mark(x, y, symbol, *style);
    }
    plot.mark(0.0, 0.0, "+", SUN);
}
