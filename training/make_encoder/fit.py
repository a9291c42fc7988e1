"""The training loop, with checkpoints."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import torch

from .examples import Example
from .files import WORK, write_whole
from .tagger import Tagger

CHECKPOINT_SECONDS = 240
WARM_UP = 0.04


@dataclass(frozen=True)
class Run:
    name: str
    batches: list[list[Example]]
    rate_of: Callable[[str], float]
    """A parameter's highest learning rate, by its name; 0 freezes it."""
    dropout: float


def fit(tagger: Tagger, run: Run) -> None:
    """Goes on from the run's checkpoint if there is one. The rate rises, then falls to nothing."""
    for name, parameter in tagger.named_parameters():
        parameter.requires_grad = run.rate_of(name) > 0
    learned = {name: each for name, each in tagger.named_parameters() if each.requires_grad}
    groups = [{"params": [each], "peak": run.rate_of(name)} for name, each in learned.items()]
    optimiser = torch.optim.AdamW(groups, betas=(0.9, 0.98), weight_decay=0.01, fused=True)
    path, done, steps = WORK / f"{run.name}.pt", 0, len(run.batches)
    if path.exists():
        checkpoint = torch.load(path)
        tagger.load_state_dict(checkpoint["weights"])
        optimiser.load_state_dict(checkpoint["optimiser"])
        done = checkpoint["done"]
    saved_at = time.monotonic()
    for step in range(done, steps):
        torch.manual_seed(step)
        share = min((step + 1) / (WARM_UP * steps), (1 - step / steps) / (1 - WARM_UP))
        for group in optimiser.param_groups:
            group["lr"] = share * group["peak"]
        torch.autograd.backward(tagger.loss(run.batches[step], run.dropout))
        # Losses are sums over words and far above this bound, so every step gets one length.
        torch.nn.utils.clip_grad_norm_(learned.values(), 1.0, foreach=True)
        optimiser.step()
        optimiser.zero_grad()
        if step % 50 == 0:
            print(f"{time.strftime('%X')} {run.name}: step {step} of {steps}", flush=True)
        if time.monotonic() - saved_at > CHECKPOINT_SECONDS or step + 1 == steps:
            state = {
                "weights": tagger.state_dict(),
                "optimiser": optimiser.state_dict(),
                "done": step + 1,
            }
            write_whole(path, partial(torch.save, state))
            saved_at = time.monotonic()
