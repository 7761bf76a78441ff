//! Values that the caller gives in the place of the file's params.

use domc_syntax::{Decimal, closest};
use domc_tables::Scheme;

use crate::{Islands, Number, Param};

/// Values that take the place of the file's own params.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Overrides {
    /// Instead of `param scheme`.
    pub scheme: Option<Scheme>,
    /// Instead of `param epsilon`.
    pub epsilon: Option<f64>,
    /// Instead of `param max_stretch`.
    pub max_stretch: Option<f64>,
    /// Instead of `param islands`.
    pub islands: Option<Islands>,
    /// What [`Self::set`] gave any other param, by its place among them all.
    others: [Option<Value>; Param::ALL.len()],
}

impl Overrides {
    /// Overrides of these three params. Any others stay as the file has them.
    pub fn new(scheme: Option<Scheme>, epsilon: Option<f64>, max_stretch: Option<f64>) -> Self {
        Self { scheme, epsilon, max_stretch, ..Self::default() }
    }

    /// Overrides the param with this name by a word or a number, or says why that cannot be done.
    ///
    /// ```
    /// use domc_compiler::{Compiler, Overrides};
    ///
    /// let (mut compiler, mut overrides) = (Compiler::new("param clearance = 1"), Overrides::default());
    /// overrides.set("clearance", "0.25")?;
    /// compiler.set_overrides(overrides);
    /// assert_eq!(compiler.analysis().model.params.clearance, 250_000);
    /// # Ok::<(), String>(())
    /// ```
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
        let names = || Param::ALL.iter().map(|param| param.name());
        let param = Param::from_name(&name.replace('-', "_")).ok_or_else(|| {
            match closest(name, names()) {
                Some(meant) => format!("there is no param `{name}`; did you mean `{meant}`?"),
                None => format!(
                    "there is no param `{name}`; choose one of {}",
                    Vec::from_iter(names()).join(", ")
                ),
            }
        })?;
        match (param, Value::of(param, value.trim())?) {
            (Param::Scheme, Value::Word(word)) => self.scheme = Scheme::from_name(word),
            (Param::Epsilon, Value::Number(it)) => self.epsilon = Some(Number::from(it).to_f64()),
            (Param::MaxStretch, Value::Number(it)) => {
                self.max_stretch = Some(Number::from(it).to_f64())
            }
            (_, value) => self.others[param as usize] = Some(value),
        }
        Ok(())
    }

    /// The value of a param that has no field of its own.
    pub(crate) fn other(&self, param: Param) -> Option<Value> {
        self.others[param as usize]
    }
}

/// A value that its param takes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Value {
    Word(&'static str),
    Number(Decimal),
}

impl Value {
    fn of(param: Param, text: &str) -> Result<Self, String> {
        let (name, words) = (param.name(), param.words());
        if !words.is_empty() {
            let word = words.iter().find(|word| word.eq_ignore_ascii_case(text));
            return word
                .map(|word| Self::Word(word))
                .ok_or_else(|| format!("`{name}` takes one of {}", words.join(", ")));
        }
        let range = param.range();
        let number =
            text.parse().ok().filter(|&it: &Decimal| range.contains(&Number::from(it).to_f64()));
        number.map(Self::Number).ok_or_else(|| {
            format!("`{name}` takes a number from {} to {}", range.start(), range.end())
        })
    }
}
