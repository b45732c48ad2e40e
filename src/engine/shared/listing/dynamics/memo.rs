//! Values that are computed once, on first use, by whichever thread asks first.

use std::hash::Hash;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use hashbrown::HashMap;

type Slot<V> = Arc<OnceLock<Arc<V>>>;

pub struct Memo<K, V>(Mutex<HashMap<K, Slot<V>>>);

impl<K: Clone + Eq + Hash, V> Memo<K, V> {
    pub fn new() -> Self {
        Self(Mutex::default())
    }

    pub fn get(&self, key: &K, compute: impl FnOnce() -> V) -> Arc<V> {
        // The lock is given up before computing, so that other keys need not wait.
        let slot = {
            let mut slots = self.0.lock().unwrap_or_else(PoisonError::into_inner);
            slots.entry(key.clone()).or_default().clone()
        };
        slot.get_or_init(|| Arc::new(compute())).clone()
    }
}
