//! The mechanism behind the declarations in `settings.rs`: a flag that parses an option's value and prints it back.
//!
//! It knows nothing of any command-line library, so the same declarations can serve a URL or a Python call.

use std::ops::RangeInclusive;

use crate::text::parse::{Choice, Parsed, Spelling, number, number_in};

/// A flag's name, without its dashes, and its value as it was typed. A switch has an empty value.
pub type GivenFlag = (&'static str, String);

/// How a flag is written and described.
pub struct FlagSyntax {
    pub name: &'static str,
    /// What stands for the value in the help. A switch has none.
    pub value_name: Option<&'static str>,
    /// The words that it takes, if it takes only those.
    pub choices: Vec<Spelling>,
    /// The numbers that it takes, if it takes a number.
    pub range: Option<RangeInclusive<f64>>,
    pub help: &'static str,
}

type Setter<T> = Box<dyn Fn(&mut T, &str) -> Parsed<()> + Send + Sync>;
type Printer<T> = Box<dyn Fn(&T) -> Option<String> + Send + Sync>;

/// A flag that reads and writes a `T`.
pub struct Flag<T> {
    pub syntax: FlagSyntax,
    /// The field that it sets. Flags that set the same field exclude each other.
    pub field: &'static str,
    pub set: Setter<T>,
    /// Gives the flag's value for a `T`, or `None` if this flag cannot express that.
    pub print: Printer<T>,
}

impl<T: Copy + PartialEq + Send + Sync + 'static> Flag<T> {
    /// A flag with no value, which sets the option to `value`.
    pub fn switch(name: &'static str, value: T, help: &'static str) -> Self {
        let mut flag = Self::value(name, "", help, move |_| Ok(value), move |own| (own == value).then(String::new));
        flag.syntax.value_name = None;
        flag
    }

    /// A flag whose value is one of an enum's names.
    pub fn choice(name: &'static str, value_name: &'static str, help: &'static str) -> Self
    where
        T: Choice,
    {
        let mut flag = Self::value(name, value_name, help, T::parse, |own| Some(own.spelling().into()));
        flag.syntax.choices = T::SPELLINGS.iter().map(|&(_, spelling)| spelling).collect();
        flag
    }

    pub fn value(
        name: &'static str,
        value_name: &'static str,
        help: &'static str,
        parse: impl Fn(&str) -> Parsed<T> + Send + Sync + 'static,
        print: impl Fn(T) -> Option<String> + Send + Sync + 'static,
    ) -> Self {
        Self {
            syntax: FlagSyntax { name, value_name: Some(value_name), choices: Vec::new(), range: None, help },
            field: "",
            set: Box::new(move |own, text| parse(text).map(|value| *own = value)),
            print: Box::new(move |own| print(*own)),
        }
    }

    /// The same flag, for the struct that has this option as its `field`.
    pub fn of_field<S: Copy + 'static>(self, field: &'static str, reach: fn(&mut S) -> &mut T) -> Flag<S> {
        let Self { syntax, set, print, .. } = self;
        Flag {
            syntax,
            field,
            set: Box::new(move |whole, text| set(reach(whole), text)),
            print: Box::new(move |whole| print(reach(&mut whole.clone()))),
        }
    }
}

impl Flag<f64> {
    pub fn number(
        name: &'static str,
        value_name: &'static str,
        range: RangeInclusive<f64>,
        help: &'static str,
    ) -> Self {
        let allowed = range.clone();
        let mut flag =
            Self::value(name, value_name, help, move |text| number_in(text, &allowed), |own| Some(own.to_string()));
        flag.syntax.range = Some(range);
        flag
    }

    /// Names the number's unit in the error for a value that is out of range.
    pub fn in_unit(self, unit: &'static str) -> Self {
        let Self { set, .. } = self;
        let set_with_unit = move |own: &mut f64, text: &str| {
            number(text)?;
            set(own, text).map_err(|out_of_range| format!("{out_of_range} {unit}"))
        };
        Self { set: Box::new(set_with_unit), ..self }
    }
}

/// Makes `RenderSettings` of a list of options, with the functions that turn it into flags and back.
macro_rules! declare_settings {
    ($($field:ident: $type:ty = $default:expr => [$($flag:expr),+ $(,)?];)+) => {
        /// How a picture is drawn, as the user has chosen it. The help of each field's flag describes that field.
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub struct RenderSettings {
            $(pub $field: $type,)+
        }

        impl Default for RenderSettings {
            fn default() -> Self {
                $(let $field: $type = $default;)+
                Self { $($field),+ }
            }
        }

        impl RenderSettings {
            /// The flags of all the options, in the order of their declarations.
            pub fn flags() -> &'static [Flag<Self>] {
                static FLAGS: std::sync::OnceLock<Vec<Flag<RenderSettings>>> = std::sync::OnceLock::new();
                FLAGS.get_or_init(|| vec![$($($flag.of_field(stringify!($field), |it: &mut Self| &mut it.$field),)+)+])
            }

            /// The flag with this name, which is given without its dashes.
            pub fn flag_named(name: &str) -> Option<&'static Flag<Self>> {
                Self::flags().iter().find(|flag| flag.syntax.name == name)
            }

            /// The defaults, changed by the `given` flags.
            pub fn from_flags(given: &[$crate::render::setting_flags::GivenFlag]) -> Result<Self, String> {
                let is_given = |flag: &Flag<Self>| given.iter().any(|(name, _)| *name == flag.syntax.name);
                let is_set = |field: &str| Self::flags().iter().any(|flag| flag.field == field && is_given(flag));
                Ok(Self::default().with_flags(given)?.with_defaults_except(is_set))
            }

            /// These settings, changed by the `given` flags.
            pub fn with_flags(mut self, given: &[$crate::render::setting_flags::GivenFlag]) -> Result<Self, String> {
                for (name, value) in given {
                    let flag = Self::flag_named(name).ok_or_else(|| format!("--{name} is no view option"))?;
                    (flag.set)(&mut self, value).map_err(|cause| format!("--{name}: {cause}"))?;
                }
                Ok(self)
            }

            /// The flags that give these settings back. Options at their defaults are left out.
            pub fn to_flags(self) -> Vec<$crate::render::setting_flags::GivenFlag> {
                let mut given = Vec::new();
                for flag in Self::flags() {
                    let default = self.with_defaults_except(|field| field != flag.field);
                    if default != self && let Some(value) = (flag.print)(&self) {
                        given.push((flag.syntax.name, value));
                    }
                }
                given
            }

            fn with_defaults_except(self, is_kept: impl Fn(&str) -> bool) -> Self {
                $(let $field: $type = if is_kept(stringify!($field)) { self.$field } else { $default };)+
                Self { $($field),+ }
            }
        }
    };
}
pub(super) use declare_settings;
