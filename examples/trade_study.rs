//! How a mission's yield grows with its telescope: `cargo run --example trade_study -- roman`.

use exoplan::{Error, Mission};

/// For each diameter in metres: the planets expected, and the mean of 200 simulated surveys.
pub fn study(mission: &str) -> Result<Vec<[f64; 3]>, Error> {
    let mut plan = Mission::load(mission)?.plan();
    let mut rows = Vec::new();
    for metres in [2.0, 3.0, 4.0] {
        let setting = format!("telescope.diameter={metres} m");
        // The sky, the stars and the sample planets are reused.
        plan = Mission::load_with(mission, &[&setting])?.plan_after(&plan);
        let surveys = plan.ensemble(200, 1);
        rows.push([metres, plan.report().expected_detections, surveys.detections.mean]);
    }
    Ok(rows)
}

fn main() -> std::process::ExitCode {
    match study(&std::env::args().nth(1).unwrap_or("roman".into())) {
        Ok(rows) => {
            for [metres, expected, found] in rows {
                println!("{metres} m: {expected:.2} planets expected, {found:.2} found");
            }
            0.into()
        }
        Err(error) => {
            eprintln!("{error}");
            2.into()
        }
    }
}
