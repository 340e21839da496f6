//! Where the variables of `solve`, `series` and their kin are in scope. Each is named only after its function.

use foldhash::HashMap;
use smallvec::SmallVec;

use super::Names;
use super::arity::wrong_built_in_count;
use crate::builtins::{self, Binder, Builtin};
use crate::error::{Error, ErrorKind, Span};
use crate::syntax::{Item, Operator};

/// A statement has no more such calls than this, which bounds the search for a name among their variables.
const MAX_CALLS: usize = 10_000;

/// What happens at an item.
#[derive(Clone, Copy, Debug)]
pub(super) enum Event<'a> {
    /// A function of this variable starts here.
    Open(&'a str, Binder),
    /// This is the `=` or `==` of an equation to solve.
    Equation,
    /// This names the variable, and ends its scope.
    Declare,
    /// This is the call.
    Close(&'static Builtin, &'a str),
}

/// The events at each item that has any, those of inner calls first.
pub(super) fn scopes<'a>(
    items: &[(Item<'a>, Span)],
    names: &Names,
) -> Result<HashMap<usize, Vec<Event<'a>>>, Error> {
    // The first item of each value on the stack.
    let (mut events, mut starts) = (HashMap::<usize, Vec<Event>>::default(), SmallVec::<[usize; 16]>::new());
    for (place, (item, span)) in items.iter().enumerate() {
        let first = starts.len() - item.operands();
        if let Item::Call(name, count) = *item
            && names.get(name).is_none_or(|own| own.arity.is_none())
            && let Some(binder) = builtins::named(name).find_map(|row| row.binder)
        {
            let row = builtins::named(name).find(|row| row.parameters.len() == count);
            let row = row.ok_or_else(|| wrong_built_in_count(name, count).at(span.clone()))?;
            let (declared, after) = (starts[first + 1], starts.get(first + 2).copied().unwrap_or(place));
            let [(Item::Name(variable), _)] = items[declared..after] else {
                let error = Error::new(ErrorKind::Usage, "this must be the name of the variable");
                return Err(error
                    .at(items[after - 1].1.clone())
                    .with_help(format!("write {}", row.signature())));
            };
            let is_equation = binder.takes_an_equation()
                && matches!(items[declared - 1].0, Item::Operator(Operator::Equation | Operator::Equal));
            let all = [
                (starts[first], Event::Open(variable, binder)),
                (declared, Event::Declare),
                (place, Event::Close(row, variable)),
            ];
            for (place, event) in
                all.into_iter().chain(is_equation.then_some((declared - 1, Event::Equation)))
            {
                events.entry(place).or_default().push(event);
            }
            if events.len() > 3 * MAX_CALLS {
                return Err(Error::new(ErrorKind::Limit, "this has too many calls that name a variable")
                    .at(span.clone()));
            }
        }
        let start = starts.get(first).copied().unwrap_or(place);
        starts.truncate(first);
        starts.push(start);
    }
    Ok(events)
}
