"""Makes the bundled English encoder and the heads of the models that sit on it."""
