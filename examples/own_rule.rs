//! A study of a family of rules: does it help to keep some of one's own value?
//!
//! Each process takes a share k/6 of its own value, and the rest from the midpoint of what it heard. A negative
//! share overshoots. Among these shares −1/3 is best for two processes, and for three −1/6 beats plain midpoint.

use nonsplit::{Algorithm, Budget, Model, Result, check, rate, safeness};

fn keeping(sixths: i32) -> Result<Algorithm> {
    let rest = 6 - sixths;
    format!("({sixths}*own + {rest}*(min + max)/2) / 6").parse()
}

fn main() -> Result<()> {
    let budget = Budget::default();
    let tolerance = "1e-4".parse()?;

    println!("n  share  safeness  rate");
    for n in [2, 3] {
        let model = Model::named("rooted", n)?;
        for sixths in -2..=3 {
            let rule = keeping(sixths)?;
            let bracket = rate(&model, &rule, &tolerance, &budget)?;
            check(&bracket.certificate, &budget)?;

            let rho = safeness(&rule, n)?.to_string();
            let lower = bracket.lower.to_f64();
            let upper = bracket.upper.to_f64();
            println!("{n}  {sixths:>2}/6   {rho:<8}  {lower:.4} to {upper:.4}");
        }
    }
    Ok(())
}
