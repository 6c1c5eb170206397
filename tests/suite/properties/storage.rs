//! A model survives a self-describing format (JSON) and a compact one (postcard).

use crate::common::for_all;
use serde::Serialize;
use serde::de::DeserializeOwned;
use temporal_tableaux::testing::{RandomModels, Signature, models};

pub(super) fn models_survive_storage<L>(logic: L)
where
    L: RandomModels<Model: Serialize + DeserializeOwned + PartialEq>,
{
    let signature = Signature::default().atoms(["p", "\"{\\}\n"]);
    for_all(50, models(logic, &signature), |model| {
        let json = serde_json::to_string(&model).unwrap();
        assert_eq!(serde_json::from_str::<L::Model>(&json).unwrap(), model);
        let bytes = postcard::to_allocvec(&model).unwrap();
        assert_eq!(postcard::from_bytes::<L::Model>(&bytes).unwrap(), model);
    });
}
