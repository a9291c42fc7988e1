"""Runs other taggers on the files that ours are measured on. See docs/model-card.md."""
