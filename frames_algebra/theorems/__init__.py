"""The paper's statements as executable checks, and counterexample search."""
