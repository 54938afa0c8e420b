"""The exercises. `check` judges an answer, and each strand has a file of right ones."""
