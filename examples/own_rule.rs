//! A study of a family of rules: does it help to keep some of one's own value?
//!
//! Each process takes a share k/6 of its own value, and the rest from the midpoint of what it heard. A negative
//! share overshoots. Among these shares −1/3 is best for two processes, and for three −1/6 beats plain midpoint.

use nonsplit::{Algorithm, Budget, Model, Result, check, rate, safeness};

fn main() -> Result<()> {
    let (budget, tolerance) = (Budget::default(), "1e-4".parse()?);
    println!("n  share  safeness  rate");
    for n in [2, 3] {
        let model = Model::named("rooted", n)?;
        for sixths in -2..=3 {
            let rule: Algorithm =
                format!("({sixths}*own + {}*(min + max)/2) / 6", 6 - sixths).parse()?;
            let bracket = rate(&model, &rule, &tolerance, &budget)?;
            check(&bracket.certificate, &budget)?;
            let (rho, lower, upper) = (
                safeness(&rule, n)?.to_string(),
                bracket.lower.to_f64(),
                bracket.upper.to_f64(),
            );
            println!("{n}  {sixths:>2}/6   {rho:<8}  {lower:.4} to {upper:.4}");
        }
    }
    Ok(())
}
