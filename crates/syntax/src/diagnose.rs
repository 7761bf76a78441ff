//! Turns the place where parsing stopped into a message that names the likely cause.

use crate::expected::Expected;
use crate::lexed::Lexed;
use crate::spelling::closest_keyword;
use crate::{ErrorKind, Fix, Keyword, MapOption, Span, SyntaxError, Token, TokenKind, closest};

/// The message for a statement on which the grammar failed. Its fix is a guess, to be verified.
pub(crate) fn diagnose(lexed: &Lexed, expected: Expected) -> SyntaxError {
    let (before, rest) = lexed.tokens.split_at(expected.at.min(lexed.tokens.len()));
    let found = rest.first().copied().filter(|token| token.kind != TokenKind::Newline);
    let failure = ParseFailure { lexed, expected, before, found };
    failure
        .decimal_comma()
        .or_else(|| failure.unclosed_bracket())
        .or_else(|| failure.unknown_option())
        .or_else(|| failure.misspelt_keyword())
        .unwrap_or_else(|| failure.unexpected())
}

/// The place where parsing stopped.
struct ParseFailure<'a> {
    lexed: &'a Lexed,
    expected: Expected,
    before: &'a [Token],
    /// Nothing at the end of a line.
    found: Option<Token>,
}

impl ParseFailure<'_> {
    /// `0,5` stops the parser at its comma, and `(1,5, 2)` or `(1,5; 2)` just after the number.
    fn decimal_comma(&self) -> Option<SyntaxError> {
        let at = self.before.len();
        let found = self.found?;
        if found.kind != TokenKind::Comma && self.lexed.text_of(found) != ";" {
            return None;
        }
        let mut starts = [at.checked_sub(3), at.checked_sub(1)].into_iter().flatten();
        let span = starts.find_map(|start| self.comma_number(start))?;
        let typed = excerpt(&self.lexed.text[span.range()]);
        let message = format!("`{typed}` looks like a number with a decimal comma");
        let (decimal, whole) = (typed.replace(',', "."), typed.replace(',', ""));
        let help = if may_group_thousands(&typed) {
            format!("write `{decimal}` if the comma marks decimals, or `{whole}` if thousands")
        } else if self.expected.contains(TokenKind::CloseParen) && found.kind == TokenKind::Comma {
            format!(
                "write `{decimal}` if that is meant: decimals take a point, and a position has no height"
            )
        } else {
            format!("write `{decimal}`: decimals take a point, and a comma separates x from y")
        };
        let error = SyntaxError::new(ErrorKind::DecimalComma, span, message, help);
        Some(SyntaxError { fix: self.decimal_points(), ..error })
    }

    /// The span of digits, a comma and digits with no space between, from the token at `start`.
    fn comma_number(&self, start: usize) -> Option<Span> {
        let &[whole, comma, fraction] = self.lexed.tokens.get(start..start + 3)? else {
            return None;
        };
        let is_digits = |token| self.lexed.text_of(token).bytes().all(|c| c.is_ascii_digit());
        let is_tight = whole.span.end == comma.span.start && comma.span.end == fraction.span.start;
        (comma.kind == TokenKind::Comma && is_tight && is_digits(whole) && is_digits(fraction))
            .then(|| whole.span.to(fraction.span))
    }

    /// Rewrites every decimal comma in the statement, unless one may separate thousands.
    fn decimal_points(&self) -> Option<Fix> {
        let mut replacement = self.lexed.text.clone();
        for (start, three) in self.lexed.tokens.windows(3).enumerate() {
            if let Some(span) = self.comma_number(start) {
                if may_group_thousands(&self.lexed.text[span.range()]) {
                    return None;
                }
                replacement.replace_range(three[1].span.range(), ".");
            }
        }
        let span = (0..replacement.len()).into();
        Some(Fix { title: "Use decimal points".to_owned(), span, replacement })
    }

    fn unclosed_bracket(&self) -> Option<SyntaxError> {
        let (opener, closer) = self.open_bracket().filter(|_| self.found.is_none())?;
        let mut error = self.unexpected();
        let opening = self.lexed.text_of(opener);
        error.related = Some((opener.span, format!("this `{opening}` is never closed")));
        if self.expected.contains(closer) {
            let closing = closer.spelling()?;
            error.message = format!("expected `{closing}` to close the `{opening}`");
            error.help = format!("add the missing `{closing}`");
            error.fix = self.insertion(closer);
        }
        Some(error)
    }

    /// The innermost bracket that is open here, and the token that would close it.
    fn open_bracket(&self) -> Option<(Token, TokenKind)> {
        let mut depth = 0;
        let opener = *self.before.iter().rfind(|token| {
            depth += i32::from(token.kind.closes()) - i32::from(token.kind.opens());
            depth < 0
        })?;
        let is_paren = opener.kind == TokenKind::OpenParen;
        Some((opener, if is_paren { TokenKind::CloseParen } else { TokenKind::CloseBracket }))
    }

    /// What stands where the next option of a `map` could.
    fn unknown_option(&self) -> Option<SyntaxError> {
        let is_due = self.lexed.keyword() == Some(Keyword::Map)
            && self.expected.contains(TokenKind::Newline)
            && !self.follows_level();
        let found = self.found.filter(|_| is_due)?;
        let mut dashes = self.lexed.tokens.windows(2);
        if let Some(dashes) = dashes.find(|two| two.iter().all(|it| it.kind == TokenKind::Minus)) {
            let (span, help) =
                (dashes[0].span.to(dashes[1].span), "write it like `layer \"WALL\" unit mm`");
            return Some(SyntaxError::new(
                ErrorKind::Unexpected,
                span,
                "an option is written without `--` here".into(),
                help,
            ));
        }
        let word = self.lexed.text_of(Some(found).filter(|token| token.kind.is_word())?);
        let meant = closest(word, MapOption::ALL.iter().map(|option| option.name()));
        let help = match (&*word.to_ascii_lowercase(), meant) {
            (param @ ("clearance" | "range"), _) => {
                format!(
                    "it holds for the whole site: write `param {param} = …` on a line of its own"
                )
            }
            (_, Some(meant)) => format!("did you mean `{meant}`?"),
            _ => "the options are the flags of `domc import`, such as `layer`, `floor` and `unit`"
                .into(),
        };
        let fix = meant.map(|meant| Fix {
            title: format!("Change to `{meant}`"),
            span: found.span,
            replacement: meant.to_owned(),
        });
        let message = format!("a map has no option `{}`", excerpt(word));
        Some(SyntaxError {
            fix,
            ..SyntaxError::new(ErrorKind::Unexpected, found.span, message, help)
        })
    }

    fn misspelt_keyword(&self) -> Option<SyntaxError> {
        let found = self.found.filter(|token| token.kind.is_word())?;
        let candidates = self.expected.kinds().filter_map(|kind| match kind {
            TokenKind::Keyword(keyword) => Some(keyword),
            _ => None,
        });
        let meant = match self.before {
            [] => self.lexed.keyword(),
            _ => closest_keyword(self.lexed.text_of(found), candidates),
        }?
        .as_str();
        let title = format!("Change to `{meant}`");
        let fix = Some(Fix { title, span: found.span, replacement: meant.to_owned() });
        Some(SyntaxError { help: format!("did you mean `{meant}`?"), fix, ..self.unexpected() })
    }

    fn unexpected(&self) -> SyntaxError {
        let (span, found) = match self.found {
            Some(token) => (token.span, self.describe(token)),
            None => (self.gap(), "the end of the line".to_owned()),
        };
        let message = format!("expected {}, found {found}", self.alternatives());
        let error = SyntaxError::new(ErrorKind::Unexpected, span, message, self.help());
        let missing = self.expected.kinds().find(|kind| kind.spelling().is_some());
        let is_plain = self.expected.kinds().count() == 1 || missing == Some(TokenKind::Comma);
        let fix = missing.filter(|_| is_plain).and_then(|kind| self.insertion(kind));
        SyntaxError { fix, ..error }
    }

    /// The empty span after the last token that was understood.
    fn gap(&self) -> Span {
        let end = self.before.last().map_or(0, |token| token.span.end);
        Span::new(end, end)
    }

    fn insertion(&self, kind: TokenKind) -> Option<Fix> {
        let spelling = kind.spelling()?;
        let replacement = match kind {
            _ if kind == TokenKind::Comma || kind.closes() => spelling.to_owned(),
            _ => format!(" {spelling}"),
        };
        Some(Fix { title: format!("Insert `{spelling}`"), span: self.gap(), replacement })
    }

    fn describe(&self, token: Token) -> String {
        let text = self.lexed.text_of(token);
        match text.chars().next() {
            Some('"') if token.kind == TokenKind::Unknown => "text with no closing quote".into(),
            Some(c) if token.kind == TokenKind::Unknown && !c.is_ascii_graphic() => {
                format!("`{}` (U+{:04X})", excerpt(text), u32::from(c))
            }
            _ => format!("`{}`", excerpt(text)),
        }
    }

    fn alternatives(&self) -> String {
        if self.before.is_empty() {
            return "a statement".to_owned();
        }
        let names: Vec<_> = self.expected.kinds().map(name_of).collect();
        match names.split_last() {
            Some((last, others @ [_, ..])) => format!("{} or {last}", others.join(", ")),
            _ => names.concat(),
        }
    }

    /// As in `point sensor-1` or `param max-stretch`.
    fn splits_declared_name(&self) -> bool {
        matches!((self.before, self.found), ([_, name], Some(next))
            if name.span.end == next.span.start && self.lexed.text_of(next) == "-")
    }

    /// As in `clearance = 0.3`.
    fn sets_a_value(&self) -> bool {
        let kinds = self.lexed.tokens.iter().map(|token| token.kind);
        kinds.take(3).eq([TokenKind::Name, TokenKind::Equals, TokenKind::Number])
    }

    /// As in `point a = (1, 2) on upper`, where the statement has to end.
    fn follows_level(&self) -> bool {
        matches!(self.before, [.., on, _] if on.kind == TokenKind::Keyword(Keyword::On))
            && !matches!(self.lexed.keyword(), Some(Keyword::Query | Keyword::Link))
    }

    /// What is usual in other languages, or on a drawing.
    fn habit(&self) -> Option<&'static str> {
        let (last, found) = (self.before.last()?, self.found?);
        let next = self.lexed.tokens.get(self.before.len() + 1).map(|token| token.kind);
        let (is_tight, is_in_value) = (last.span.end == found.span.start, self.before.len() > 2);
        Some(match (last.kind, found.kind) {
            (TokenKind::Number, TokenKind::Name) if is_tight => {
                "leave out a unit, or write `*` to multiply"
            }
            (TokenKind::Name, TokenKind::OpenParen)
                if is_tight
                    && is_in_value
                    && self.expected.kinds().all(|kind| kind != TokenKind::OpenBracket) =>
            {
                "there are no functions: type the value, or use `rotate` or `regular`"
            }
            (_, TokenKind::Name)
                if self.lexed.text_of(found) == "and"
                    && self.lexed.keyword() == Some(Keyword::Query) =>
            {
                "write `expect` before each condition, in the place of `and`"
            }
            (TokenKind::Name | TokenKind::CloseBracket, TokenKind::Keyword(Keyword::On))
                if matches!(self.lexed.keyword(), Some(Keyword::Query | Keyword::Link)) =>
            {
                "`on` follows a position only: a point is on the level that it is declared on"
            }
            (_, kind) if kind.is_word() && self.follows_level() => {
                "`on` and its level go last in the statement"
            }
            (_, TokenKind::Keyword(Keyword::Without))
                if self.lexed.keyword() == Some(Keyword::Query) =>
            {
                "write `without` after the destination, and before any `expect`"
            }
            (_, kind)
                if kind.is_word() && self.before.len() == 2 && next == Some(TokenKind::Equals) =>
            {
                "a name cannot hold a space: write `_` instead"
            }
            _ => return None,
        })
    }

    fn help(&self) -> String {
        let rest = &self.lexed.text[self.found.map_or(0, |token| token.span.start as usize)..];
        let goes_on = self.found.is_none() && self.before.len() < self.lexed.tokens.len();
        let is_stray_clause = self.before.is_empty()
            && self.found.is_some_and(|token| {
                use Keyword::{Cost, Expect, Move, On, Repeat, Rotate, Width, Without};
                let clauses = [Rotate, Move, Repeat, Width, Expect, On, Cost, Without];
                clauses.map(TokenKind::Keyword).contains(&token.kind)
            });
        let after_slash = self.before.last().is_some_and(|token| token.kind == TokenKind::Slash);
        if goes_on || is_stray_clause {
            "a statement ends with its line unless a bracket is open: join the two lines".to_owned()
        } else if rest.starts_with("//")
            || rest.starts_with("/*")
            || after_slash && rest.starts_with(['/', '*'])
        {
            "a comment starts with `#`".to_owned()
        } else if rest.starts_with(';') && self.expected.contains(TokenKind::Newline) {
            "remove the `;`: each statement has a line of its own".to_owned()
        } else if rest.starts_with('°') {
            "angles are in degrees: leave out the `°`".to_owned()
        } else if self.sets_a_value() {
            "start the line with `param` for a setting, or with `let` for a number of your own"
                .to_owned()
        } else if self.splits_declared_name() {
            "a name cannot hold `-`: write `_` instead".to_owned()
        } else if let Some(help) = self.habit() {
            help.to_owned()
        } else {
            usage(self.lexed.keyword(), self.before)
        }
    }
}

fn may_group_thousands(number: &str) -> bool {
    number.split_once(',').is_some_and(|(whole, rest)| whole != "0" && rest.len() == 3)
}

fn name_of(kind: TokenKind) -> String {
    match (kind, kind.spelling()) {
        (_, Some(spelling)) => format!("`{spelling}`"),
        (TokenKind::Number, _) => "a number".to_owned(),
        (TokenKind::Name, _) => "a name".to_owned(),
        (TokenKind::Text, _) => "text in double quotes".to_owned(),
        _ => "the end of the line".to_owned(),
    }
}

/// Shows how the statement, or the shape in it, is written.
fn usage(statement: Option<Keyword>, before: &[Token]) -> String {
    let has = |word| before.iter().skip(3).any(|token| token.kind == TokenKind::Keyword(word));
    let example = match statement {
        Some(
            Keyword::Obstacle | Keyword::Floor | Keyword::Wall | Keyword::Opening | Keyword::Point,
        ) if has(Keyword::Repeat) => "… repeat COUNT by (DX, DY)",
        Some(role @ (Keyword::Obstacle | Keyword::Floor | Keyword::Opening)) => {
            let shape = match before.get(3).map(|token| token.kind) {
                Some(TokenKind::Keyword(Keyword::Polygon)) => "polygon [(X, Y), (X, Y), (X, Y)]",
                Some(TokenKind::Keyword(Keyword::Hull)) => "hull [(X, Y), (X, Y), (X, Y)]",
                Some(TokenKind::Keyword(Keyword::Regular)) => "regular SIDES radius R at (X, Y)",
                Some(TokenKind::Keyword(Keyword::Circle)) => "circle radius R at (X, Y)",
                None if before.len() == 3 => {
                    return "choose one of these shapes; a `line` is for a `wall`".to_owned();
                }
                _ => "rect (X, Y) to (X, Y)",
            };
            &format!("{} NAME = {shape}", role.as_str())
        }
        Some(Keyword::Wall) if before.len() == 3 => {
            return "a wall is `line [(X, Y), (X, Y)] width W`; for another shape, write `obstacle`".to_owned();
        }
        Some(Keyword::Wall) => "wall NAME = line [(X, Y), (X, Y)] width W",
        Some(Keyword::Point) => "point NAME = (X, Y)",
        Some(Keyword::Query) => "query NAME = route gate -> shed[0] expect stretch <= 1.5",
        Some(Keyword::Level) => "level upper",
        Some(Keyword::Link) => "link NAME = foot <-> (X, Y) on upper cost 12",
        Some(Keyword::Let) => "let NAME = 2 * 1.5",
        Some(Keyword::Param) => "param epsilon = 0.5",
        Some(Keyword::Bounds) => "bounds (X, Y) to (X, Y)",
        Some(Keyword::Crs) => "crs \"EPSG:4326\" origin (-123.25, 49.26)",
        Some(Keyword::Image) => "image \"plan.png\" from (X, Y) to (X, Y)",
        Some(Keyword::Map) => "map NAME = \"plan.dxf\" layer \"WALL\" unit mm",
        _ => {
            return "start the line with `floor`, `wall`, `opening`, `obstacle`, `point`, `query`, \
                    `let`, `param`, `bounds`, `crs`, `image`, `map`, `level` or `link`, or with `#` for a comment"
                .to_owned();
        }
    };
    format!("write it like `{example}`")
}

/// The start of the user's text, fit to be quoted in a message.
pub(crate) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 32;
    let mut shown = String::new();
    for c in text.chars().take(LONGEST) {
        match c {
            ' '..='~' => shown.push(c),
            _ => shown.extend(c.escape_debug()),
        }
    }
    shown.extend(text.chars().nth(LONGEST).map(|_| '…'));
    shown
}
