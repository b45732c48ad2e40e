//! The times of a contact list, as values that can be put in order exactly.

use crate::vocabulary::ratio::Ratio;

/// Only times of one scale can be compared.
#[derive(Clone, Copy, PartialEq)]
pub enum Scale<'a> {
    /// Numbers, perhaps after a word, as in `t1`.
    Number { word: &'a str },
    /// `2024-01-31`, perhaps with a time of day, in one time zone.
    Date { zone: &'a str },
    /// `9:05` or `09:05:30.5`.
    Clock,
}

pub struct Time<'a> {
    pub scale: Scale<'a>,
    /// For a date or a clock, it has the right order but no unit.
    pub value: Ratio,
}

impl<'a> Time<'a> {
    /// A date such as `01/02/2024` is none, since its day and its month cannot be told apart.
    pub fn parse(text: &'a str) -> Option<Self> {
        number(text).or_else(|| date(text)).or_else(|| {
            let value = clock(text)?.parse().ok()?;
            let scale = Scale::Clock;
            Some(Self { scale, value })
        })
    }
}

fn number(text: &str) -> Option<Time<'_>> {
    let mut digits = text;
    if text.starts_with(char::is_alphabetic) {
        digits = text.trim_start_matches(|c: char| c.is_alphabetic() || " _-=".contains(c));
    }
    if digits.contains('/') {
        return None;
    }

    Some(Time {
        scale: Scale::Number {
            word: &text[..text.len() - digits.len()],
        },
        value: digits.replacen(',', ".", 1).parse().ok()?,
    })
}

fn date(text: &str) -> Option<Time<'_>> {
    let (day, rest) = text.split_once([' ', 'T']).unwrap_or((text, "0:00"));
    let (year, day) = day.split_once(['-', '/'])?;
    let (month, day) = day.split_once(['-', '/']).unwrap_or((day, "1"));
    if year.len() != 4 {
        return None;
    }

    let zone_start = rest.find(['Z', 'U', '+', '-']).unwrap_or(rest.len());
    let (time, zone) = rest.split_at(zone_start);
    let month = two_digits(month).filter(|month| month.as_str() <= "12")?;
    let digits = [year, &month, &two_digits(day)?, &clock(time.trim_end())?].concat();
    Some(Time {
        scale: Scale::Date { zone },
        value: digits.parse().ok()?,
    })
}

/// A time of day as the digits of one decimal: `9:05` is `090500.0`.
fn clock(text: &str) -> Option<String> {
    let (hours, rest) = text.split_once(':')?;
    let (minutes, rest) = rest.split_once(':').unwrap_or((rest, "0"));
    let (seconds, decimals) = rest.split_once('.').unwrap_or((rest, "0"));

    let whole = [
        two_digits(hours)?,
        two_digits(minutes)?,
        two_digits(seconds)?,
    ]
    .concat();
    let are_digits = decimals.bytes().all(|byte| byte.is_ascii_digit());
    are_digits.then(|| format!("{whole}.{decimals}"))
}

fn two_digits(text: &str) -> Option<String> {
    let number = text.parse::<u8>().ok().filter(|&number| number < 100)?;
    Some(format!("{number:02}"))
}
