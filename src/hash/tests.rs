use super::*;
use std::collections::HashMap;
use std::hash::{Hash, Hasher};

/// Many of these share a hash.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Crowded(u64);

impl Hash for Crowded {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.0 % 23);
    }
}

#[test]
fn maps_and_sets_agree_with_the_standard_map() {
    let (mut map, mut set, mut standard) = (Map::default(), Set::default(), HashMap::new());
    let mut seed = 1_u64;
    for step in 0..20_000 {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        let key = Crowded((seed >> 40) % 150);
        let was_there = standard.contains_key(&key);
        match seed >> 62 {
            0 => assert_eq!((map.insert(key, step), set.insert(key)), (standard.insert(key, step), !was_there)),
            1 => assert_eq!((map.remove(&key), set.remove(&key)), (standard.remove(&key), was_there)),
            2 => assert_eq!((map.get(&key), set.contains(&key)), (standard.get(&key), was_there)),
            _ => {
                assert_eq!(map.entry(key).or_insert(step), standard.entry(key).or_insert(step));
                set.insert(key);
            }
        }
        assert_eq!([map.len(), set.len()], [standard.len(); 2]);
    }
    assert!(set.iter().eq(map.keys()));
    assert_eq!(map.into_iter().collect::<HashMap<_, _>>(), standard);
}
