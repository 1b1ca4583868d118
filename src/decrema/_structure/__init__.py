"""What `DecrementalGraph` and `SupplyNetwork` share."""
