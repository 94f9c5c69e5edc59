//! Drops chains that the nesting limit does not bound, such as definitions that each cite the last.

use std::any::Any;
use std::cell::{Cell, RefCell};

/// Each link may hold a term of the greatest depth, so only a few are dropped inside each other.
const MOST_NESTED: u32 = 8;

thread_local! {
    static NESTED: Cell<u32> = const { Cell::new(0) };
    static WAITING: RefCell<Vec<Box<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

/// Drops `link` now, or else when the outermost link that is being dropped has gone.
pub fn drop_link<T: 'static>(link: T) {
    let nested = NESTED.get();
    if nested == MOST_NESTED {
        // A thread that is ending may have lost its list, and then the link drops here.
        let _ = WAITING.try_with(|waiting| waiting.borrow_mut().push(Box::new(link)));
        return;
    }
    NESTED.set(nested + 1);
    drop(link);
    if nested == 0 {
        while let Ok(Some(next)) = WAITING.try_with(|waiting| waiting.borrow_mut().pop()) {
            drop(next);
        }
    }
    NESTED.set(nested);
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use super::*;

    struct Link {
        next: Option<Box<Link>>,
        _counted: Rc<()>,
    }

    impl Drop for Link {
        fn drop(&mut self) {
            drop_link(self.next.take());
        }
    }

    #[test]
    fn a_chain_too_long_for_the_stack_is_dropped_whole() {
        let count = Rc::new(());
        let link = |next, _| Some(Box::new(Link { next, _counted: count.clone() }));
        drop((0..1_000_000).fold(None, link));
        assert_eq!(Rc::strong_count(&count), 1);
    }
}
