//! Many planets at once, in vector kernels. [`Planet::after`](super::Planet::after) and
//! [`Sampler::planet`] are their plain versions.

use std::f32::consts::{LN_2, PI, TAU};
use std::hint::select_unpredictable;
use std::sync::Arc;

use ndarray::Array2;

use super::Sampler;
use super::orbit::full_phase_flux_ratio;
use crate::numerics::lanes::{
    Aligned, LANES, Lanes, acos, cell, clamp, exp2, gather, log2, sin_cos_turns, vector_kernel,
    wrap_turns,
};
use crate::numerics::lerp;

const ORBIT_CELLS: usize = 2048;
/// A multiple of 29, so that the table's own metallicities fall on cell edges.
const ALBEDO_CELLS: usize = 116;
/// Squares of smaller numbers would leave single precision.
const FAINTEST_FLUX_RATIO: f32 = 1e-18;

/// What decides each planet, from 0 to 1: orbit, radius, phase angle, metallicity, mean anomaly,
/// eccentricity and heading. The first numbers of a Sobol point are the most even, so the order
/// is that of importance.
pub(crate) type Uniforms = [Lanes; 7];

/// Planets of a Sun-like star.
#[derive(Clone)]
#[repr(C, align(64))]
pub(crate) struct Swarm {
    pub(crate) semi_major_axis_au: Lanes,
    pub(crate) eccentricity: Lanes,
    /// The flux ratio at full phase and 1 AU.
    pub(crate) brightness: Lanes,
    /// The sine of the inclination.
    pub(crate) sin_inclination: Lanes,
    /// The mean anomaly at day 0, in turns.
    phase: Lanes,
    /// The z components of the directions to periapsis and a quarter turn on.
    depth: [Lanes; 2],
    /// Enough for the greatest eccentricity.
    kepler_steps: usize,
}

#[derive(Clone)]
#[repr(C, align(64))]
pub(crate) struct Sightings {
    pub(crate) log2_separation_au: Lanes,
    pub(crate) flux_ratio: Lanes,
    pub(crate) inverse_square_au: Lanes,
}

impl Sightings {
    pub(crate) const BLANK: Self = Self {
        log2_separation_au: [0.0; LANES],
        flux_ratio: [0.0; LANES],
        inverse_square_au: [0.0; LANES],
    };

    #[inline(always)]
    fn set(&mut self, lane: usize, brightness: f32, distance_au: f32, depth: f32) {
        let depth = clamp(depth, -1.0, 1.0);
        let sin_phase = (1.0 - depth * depth).sqrt();
        let lambert = (sin_phase + (PI - acos(depth)) * depth) * (1.0 / PI);
        let inverse_square = 1.0 / (distance_au * distance_au);
        self.log2_separation_au[lane] = log2(distance_au * sin_phase);
        self.flux_ratio[lane] =
            clamp(brightness * inverse_square * lambert, FAINTEST_FLUX_RATIO, f32::MAX);
        self.inverse_square_au[lane] = inverse_square;
    }
}

/// The radii of one branch of a population.
#[derive(Clone, Copy)]
struct Law {
    /// Where its share of the radius quantile starts.
    first: f32,
    /// The slope from that quantile to its own.
    per_share: f32,
    log2_least: f32,
    log2_most: f32,
    /// Where its orbits start in their table.
    first_orbit: u32,
}

/// A [`Sampler`] as tables that a kernel can index.
pub(crate) struct SwarmMaker {
    laws: Vec<Law>,
    /// Of the radius, in the first branch and in the rest.
    exponents: [f32; 2],
    /// log₂ a and its rise over each equal step of its quantile, one distribution after another.
    log2_orbits: Vec<[f32; 2]>,
    /// How log₂ of the least radius changes with log₂ a.
    floor_slope: f32,
    /// The flux ratio of one Earth radius at 1 AU, as bilinear patches by orbit and metallicity.
    albedos: Vec<[f32; 4]>,
    log2_albedo_orbits: [f32; 2],
    eccentricity: [f32; 3],
    kepler_steps: usize,
}

impl SwarmMaker {
    pub(crate) fn new(sampler: &Sampler) -> Self {
        let (population, all) = (sampler.population(), sampler.occurrence_rate());
        let (mut laws, mut log2_orbits, mut last_orbits) = (Vec::new(), Vec::new(), None);
        for ((radii, orbits), rates) in
            sampler.branches.iter().zip(sampler.cumulative_rates.windows(2))
        {
            // Branches with the same orbits share a table, which then fits the first cache.
            if !last_orbits.replace(orbits).is_some_and(|last| Arc::ptr_eq(last, orbits)) {
                let edges: Vec<f64> = (0..=ORBIT_CELLS)
                    .map(|step| orbits.quantile(step as f64 / ORBIT_CELLS as f64).log2())
                    .collect();
                log2_orbits.extend(edges.windows(2).map(|x| [x[0] as f32, (x[1] - x[0]) as f32]));
            }
            laws.push(Law {
                first: (rates[0] / all) as f32,
                per_share: (all / (rates[1] - rates[0])) as f32,
                log2_least: radii.range.start.log2() as f32,
                log2_most: radii.range.end.log2() as f32,
                first_orbit: (log2_orbits.len() - ORBIT_CELLS) as u32,
            });
        }
        let ends = [sampler.branches.first(), sampler.branches.last()];
        let log2_albedo_orbits = super::albedo::orbits_au().map(f64::log2);
        let nodes = Array2::from_shape_fn((ALBEDO_CELLS + 1, ALBEDO_CELLS + 1), |(row, column)| {
            let [down, across] = [row, column].map(|node| node as f64 / ALBEDO_CELLS as f64);
            let orbit_au = lerp(log2_albedo_orbits[0], log2_albedo_orbits[1], down).exp2();
            full_phase_flux_ratio(1.0, population.albedo.at(orbit_au, across), 1.0)
        });
        let albedos = nodes.windows((2, 2)).into_iter().map(|patch| {
            let [a, b, c, d] = [[0, 0], [0, 1], [1, 0], [1, 1]].map(|corner| patch[corner]);
            [a, b - a, c - a, a - b - c + d].map(|x| x as f32)
        });
        let greatest =
            if population.eccentricity_sigma > 0.0 { population.eccentricity_max } else { 0.0 };
        Self {
            laws,
            exponents: ends.map(|branch| branch.map_or(0.0, |(radii, _)| radii.exponent as f32)),
            log2_orbits,
            floor_slope: if sampler.branches.iter().any(|(radii, _)| radii.floor_falls_with_orbit) {
                -0.5
            } else {
                0.0
            },
            albedos: albedos.collect(),
            log2_albedo_orbits: log2_albedo_orbits.map(|x| x as f32),
            eccentricity: [population.eccentricity_sigma, sampler.eccentricity_share, greatest]
                .map(|x| x as f32),
            kepler_steps: [0.0, 0.4, 0.7, 0.9, 0.95]
                .iter()
                .position(|&most| greatest <= most)
                .map_or(6, |i| i + i.min(1)),
        }
    }

    /// The planets, and how they look on day 0.
    pub(crate) fn draw(&self, uniforms: &Uniforms, swarm: &mut Swarm, seen: &mut Sightings) {
        self.glance(uniforms, swarm, seen);
        orient(uniforms, swarm);
    }

    /// Only how they look on day 0. `scratch` is left without the planes of their orbits.
    pub(crate) fn glance(&self, uniforms: &Uniforms, scratch: &mut Swarm, seen: &mut Sightings) {
        draw_sizes(self, uniforms, scratch);
        draw_places(self, uniforms, scratch, seen);
    }
}

/// The planets that fit one of the widest registers.
const GROUP: usize = 16;

/// Gives `law` to the planets whose radius quantile has reached it.
#[inline(always)]
fn choose(
    law: Law,
    radius: &[f32],
    (table, [share, least, most]): &mut ([u32; GROUP], [[f32; GROUP]; 3]),
) {
    for i in 0..GROUP {
        let is_in = radius[i] >= law.first;
        share[i] = select_unpredictable(is_in, (radius[i] - law.first) * law.per_share, share[i]);
        least[i] = select_unpredictable(is_in, law.log2_least, least[i]);
        most[i] = select_unpredictable(is_in, law.log2_most, most[i]);
        table[i] = select_unpredictable(is_in, law.first_orbit, table[i]);
    }
}

vector_kernel! {
fn draw_sizes(maker: &SwarmMaker, uniforms: &Uniforms, swarm: &mut Swarm) {
    let [orbit, radius, _, metallicity, ..] = uniforms;
    let table = &mut Aligned([0_u32; LANES]).0;
    let [share, least, most, down, across] = &mut Aligned([[0.0; LANES]; 5]).0;
    // With so few branches, choosing among them all in registers is faster than a look-up.
    for start in (0..LANES).step_by(GROUP) {
        let mut chosen = ([0_u32; GROUP], [[0.0; GROUP]; 3]);
        for &law in &maker.laws {
            choose(law, &radius[start..][..GROUP], &mut chosen);
        }
        table[start..][..GROUP].copy_from_slice(&chosen.0);
        share[start..][..GROUP].copy_from_slice(&chosen.1[0]);
        least[start..][..GROUP].copy_from_slice(&chosen.1[1]);
        most[start..][..GROUP].copy_from_slice(&chosen.1[2]);
    }
    let lines = &mut Aligned([[0.0; 2]; LANES]).0;
    for i in 0..LANES {
        let (step, along) = cell(orbit[i] * ORBIT_CELLS as f32, ORBIT_CELLS);
        (table[i], across[i]) = (table[i] + step, along);
    }
    gather(&maker.log2_orbits, table, lines);
    let [near, far] = maker.log2_albedo_orbits;
    let patches = &mut Aligned([[0.0; 4]; LANES]).0;
    for i in 0..LANES {
        let log2_orbit = lines[i][0] + lines[i][1] * across[i];
        let row = cell((log2_orbit - near) * (ALBEDO_CELLS as f32 / (far - near)), ALBEDO_CELLS);
        let column = cell(metallicity[i] * ALBEDO_CELLS as f32, ALBEDO_CELLS);
        (table[i], down[i], across[i]) = (row.0 * ALBEDO_CELLS as u32 + column.0, row.1, column.1);
        least[i] = clamp(least[i] + maker.floor_slope * log2_orbit, f32::MIN, most[i]);
        share[i] = clamp(share[i], 0.0, 1.0);
        swarm.semi_major_axis_au[i] = log2_orbit;
    }
    gather(&maker.albedos, table, patches);
    swarm.semi_major_axis_au.iter_mut().for_each(|orbit| *orbit = exp2(*orbit));
    // log₂ of the radius over its least.
    let rise = &mut Aligned([0.0; LANES]).0;
    if maker.exponents[0].abs() < 1e-3 {
        (0..LANES).for_each(|i| rise[i] = share[i] * (most[i] - least[i]));
    } else {
        // Only SAG13 has two exponents, one for each of its two branches.
        let second = maker.laws.get(1).map_or(f32::INFINITY, |law| law.first);
        let exponent = |i: usize| if radius[i] >= second { maker.exponents[1] } else { maker.exponents[0] };
        (0..LANES).for_each(|i| rise[i] = exp2(exponent(i) * (most[i] - least[i])));
        (0..LANES).for_each(|i| rise[i] = log2((1.0 - share[i]) + share[i] * rise[i]) / exponent(i));
    }
    for i in 0..LANES {
        let [corner, per_across, per_down, twist] = patches[i];
        let albedo = corner + per_across * across[i] + (per_down + twist * across[i]) * down[i];
        swarm.brightness[i] = albedo * exp2(2.0 * (least[i] + rise[i]));
    }
}
}

vector_kernel! {
/// Leaves the sine and cosine of the eccentric anomaly in `swarm.depth`, for [`orient`].
fn draw_places(maker: &SwarmMaker, uniforms: &Uniforms, swarm: &mut Swarm, seen: &mut Sightings) {
    let [_, _, phase_angle, _, anomaly, eccentricity, _] = uniforms;
    let [sigma, share, greatest] = maker.eccentricity;
    swarm.kepler_steps = maker.kepler_steps;
    for (out, quantile) in swarm.eccentricity.iter_mut().zip(eccentricity) {
        *out = clamp(sigma * (-2.0 * LN_2 * log2(1.0 - quantile * share)).sqrt(), 0.0, greatest);
    }
    solve_kepler(anomaly, &swarm.eccentricity, maker.kepler_steps, &mut swarm.depth);
    for i in 0..LANES {
        let distance_au = swarm.semi_major_axis_au[i] * (1.0 - swarm.eccentricity[i] * swarm.depth[1][i]);
        // For isotropic orbits the planet is anywhere on a sphere.
        seen.set(i, swarm.brightness[i], distance_au, 2.0 * phase_angle[i] - 1.0);
    }
}
}

vector_kernel! {
/// Sends each planet any way along its sphere.
fn orient(uniforms: &Uniforms, swarm: &mut Swarm) {
    let [_, _, phase_angle, _, anomaly, _, heading] = uniforms;
    swarm.phase = *anomaly;
    for i in 0..LANES {
        let [_, sin, cos] = true_anomaly(swarm.eccentricity[i], swarm.depth[0][i], swarm.depth[1][i]);
        let depth = 2.0 * phase_angle[i] - 1.0;
        let ahead = (1.0 - depth * depth).sqrt() * sin_cos_turns(heading[i]).0;
        swarm.depth[0][i] = depth * cos - ahead * sin;
        swarm.depth[1][i] = depth * sin + ahead * cos;
        swarm.sin_inclination[i] = clamp((depth * depth + ahead * ahead).sqrt(), 0.0, 1.0);
    }
}
}

/// The sine and cosine of the eccentric anomaly, by Halley's method from Danby's start.
/// Each stage is a short loop, so that the processor overlaps many of its rounds.
#[inline(always)]
fn solve_kepler(
    mean_turns: &Lanes,
    eccentricity: &Lanes,
    steps: usize,
    [sin, cos]: &mut [Lanes; 2],
) {
    // How far the eccentric anomaly is ahead of the mean one, in radians.
    let lead = &mut Aligned([0.0_f32; LANES]).0;
    for i in 0..LANES {
        lead[i] = (0.85 * eccentricity[i]).copysign(wrap_turns(mean_turns[i]));
    }
    for steps_left in (0..steps.max(1)).rev() {
        for i in 0..LANES {
            (sin[i], cos[i]) = sin_cos_turns(wrap_turns(mean_turns[i]) + lead[i] * (1.0 / TAU));
        }
        let step = |e: f32, lead: f32, sin: f32, cos: f32| {
            let (miss, slope) = (lead - e * sin, 1.0 - e * cos);
            miss * slope / (slope * slope - 0.5 * miss * e * sin)
        };
        if steps_left > 0 {
            (0..LANES).for_each(|i| lead[i] -= step(eccentricity[i], lead[i], sin[i], cos[i]));
        } else if steps > 0 {
            for i in 0..LANES {
                // The last step is small enough to turn the sine and cosine by their series.
                let step = step(eccentricity[i], lead[i], sin[i], cos[i]);
                let kept = 1.0 - 0.5 * step * step;
                (sin[i], cos[i]) = (kept * sin[i] - step * cos[i], kept * cos[i] + step * sin[i]);
            }
        }
    }
}

/// r/a, and the sine and cosine of the true anomaly, from those of the eccentric one.
#[inline(always)]
fn true_anomaly(e: f32, sin: f32, cos: f32) -> [f32; 3] {
    let radius = 1.0 - e * cos;
    let inverse = 1.0 / radius;
    [radius, (1.0 - e * e).sqrt() * sin * inverse, (cos - e) * inverse]
}

vector_kernel! {
fn sight(swarm: &Swarm, turns: &Lanes, seen: &mut Sightings) {
    let mut mean = swarm.phase;
    for ((mean, a), turns) in mean.iter_mut().zip(&swarm.semi_major_axis_au).zip(turns) {
        *mean += turns / (a * a.sqrt());
    }
    let eccentric = &mut Aligned([[0.0; LANES]; 2]).0;
    solve_kepler(&mean, &swarm.eccentricity, swarm.kepler_steps, eccentric);
    let [distances, depths] = eccentric;
    for i in 0..LANES {
        let [radius, sin, cos] = true_anomaly(swarm.eccentricity[i], distances[i], depths[i]);
        distances[i] = swarm.semi_major_axis_au[i] * radius;
        depths[i] = swarm.depth[0][i] * cos + swarm.depth[1][i] * sin;
    }
    for i in 0..LANES {
        seen.set(i, swarm.brightness[i], distances[i], depths[i]);
    }
}
}

impl Swarm {
    /// Planets too dark ever to be seen.
    pub(crate) const BLANK: Self = Self {
        semi_major_axis_au: [1.0; LANES],
        eccentricity: [0.0; LANES],
        brightness: [0.0; LANES],
        sin_inclination: [0.0; LANES],
        phase: [0.0; LANES],
        depth: [[0.0; LANES]; 2],
        kepler_steps: 0,
    };

    /// Each after the time in which a planet at 1 AU makes its `turns`.
    pub(crate) fn after(&self, turns: &Lanes, seen: &mut Sightings) {
        sight(self, turns, seen);
    }

    pub(crate) fn copy_lane(&mut self, to: usize, source: &Self, from: usize) {
        self.semi_major_axis_au[to] = source.semi_major_axis_au[from];
        self.eccentricity[to] = source.eccentricity[from];
        self.brightness[to] = source.brightness[from];
        self.sin_inclination[to] = source.sin_inclination[from];
        self.phase[to] = source.phase[from];
        (self.depth[0][to], self.depth[1][to]) = (source.depth[0][from], source.depth[1][from]);
        self.kepler_steps = source.kepler_steps;
    }

    /// One lane as a plain planet of albedo 1, which looks the same at every time.
    pub(crate) fn planet(&self, lane: usize) -> super::Planet {
        let radius_earth =
            (f64::from(self.brightness[lane]) / full_phase_flux_ratio(1.0, 1.0, 1.0)).sqrt();
        let [semi_major_axis_au, eccentricity, phase, depth, depth_ahead] = [
            &self.semi_major_axis_au,
            &self.eccentricity,
            &self.phase,
            &self.depth[0],
            &self.depth[1],
        ]
        .map(|x| f64::from(x[lane]));
        let mean_anomaly = std::f64::consts::TAU * phase;
        let orbit =
            super::Orbit { semi_major_axis_au, eccentricity, mean_anomaly, depth, depth_ahead };
        super::Planet::with_albedo(radius_earth, 1.0, orbit)
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::super::{Albedo, Family, Population};
    use super::*;
    use crate::numerics::{Interval, stream};

    #[test]
    fn the_kernels_agree_with_the_plain_versions() {
        let custom = Family::Custom { radius_exponent: 1.5, orbit_exponent: -1.0 };
        for (family, eccentricity_max) in [
            (Family::KeplerLike, 0.4),
            (Family::Sag13, 0.7),
            (Family::ExoEarth, 0.0),
            (custom, 0.9),
            (custom, 0.99),
        ] {
            let sampler = Sampler::new(&Population {
                family,
                radius_earth: Interval::new(0.8, 20.0),
                semi_major_axis_au: Interval::new(0.5, 20.0),
                knee_au: None,
                eccentricity_sigma: 0.6,
                eccentricity_max,
                albedo: Albedo::Cahoy,
                scale_by_luminosity: false,
            });
            let mut random = stream(1, "uniforms");
            let uniforms: Uniforms = [(); 7].map(|()| [(); LANES].map(|()| random.random()));
            let (mut swarm, mut first, mut later) =
                (Swarm::BLANK, Sightings::BLANK, Sightings::BLANK);
            SwarmMaker::new(&sampler).draw(&uniforms, &mut swarm, &mut first);
            swarm.after(&[0.3; LANES], &mut later);
            for lane in 0..LANES {
                let [orbit, radius, angle, metallicity, anomaly, eccentricity, heading] =
                    uniforms.map(|u| f64::from(u[lane]));
                let depth = 2.0 * angle - 1.0;
                let ahead = (1.0 - depth * depth).sqrt() * (std::f64::consts::TAU * heading).sin();
                let mut plain =
                    sampler.planet([radius, orbit, eccentricity, anomaly, metallicity], [0.0; 2]);
                let (_, sin, cos) = plain.orbit.solve(plain.orbit.mean_anomaly);
                (plain.orbit.depth, plain.orbit.depth_ahead) =
                    (depth * cos - ahead * sin, depth * sin + ahead * cos);
                for (planet, seen, years) in
                    [(plain, &first, 0.0), (plain, &later, 0.3), (swarm.planet(lane), &later, 0.3)]
                {
                    let expected = planet.after(years * 365.25 / planet.orbit.period_days(1.0));
                    let full = planet.brightness() / expected.distance_au.powi(2);
                    let errors = [
                        (f64::from(seen.log2_separation_au[lane]).exp2() - expected.separation_au)
                            / expected.distance_au,
                        (f64::from(seen.flux_ratio[lane])
                            - expected.flux_ratio(planet.brightness()))
                            / full,
                    ];
                    assert!(
                        errors.iter().all(|error| error.abs() < 1e-3),
                        "{planet:?} after {years}: {errors:?}"
                    );
                }
            }
        }
    }
}
