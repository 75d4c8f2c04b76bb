"""The public API's functions. Z3 and Hypothesis load only when one needs them."""
