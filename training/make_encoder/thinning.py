"""Takes units out of each layer's feed-forward part, which is most of the work at run time."""

import torch
from torch import Tensor, nn
from torch.nn import functional

from .network import Layer
from .tagger import Tagger

RIDGE = 1e-3


def thin_layer(layer: Layer, inputs: Tensor, units: int) -> None:
    """Optimal Brain Surgeon (Hassibi and Stork 1993), a whole unit at a time.

    With H the covariance of the units, losing unit j costs |W[:, j]|² / inv(H)[j, j] once the
    others have taken over what they can of its work.
    """
    active = functional.gelu(layer.widen.project(inputs))
    mean, covariance = active.mean(0), active.T.cov().double()
    ridge = RIDGE * covariance.diagonal().mean() * torch.eye(len(covariance))
    inverse = torch.linalg.inv(covariance + ridge)
    weight, kept = layer.narrow.weight.double(), torch.ones(len(mean), dtype=torch.bool)
    for _ in range(len(mean) - units):
        lost = int(
            torch.where(kept, weight.square().sum(0) / inverse.diagonal(), torch.inf).argmin()
        )
        shares = inverse[lost] / inverse[lost, lost]
        weight.addr_(weight[:, lost].clone(), shares, alpha=-1)
        inverse.addr_(inverse[:, lost].clone(), shares, alpha=-1)
        kept[lost] = False
    layer.narrow.bias.add_((layer.narrow.weight - weight.float()) @ mean)
    layer.narrow.weight = nn.Parameter(weight.float()[:, kept].contiguous())
    layer.widen.weight = nn.Parameter(layer.widen.weight[kept])
    layer.widen.bias = nn.Parameter(layer.widen.bias[kept])


@torch.no_grad()
def thin(tagger: Tagger, sample: list[list[str]], units: tuple[int, ...]) -> None:
    """Leaves each layer so many units, chosen to change its output on `sample` least."""
    layers = tagger.encoder.layers
    seen: dict[Layer, list[Tensor]] = {layer: [] for layer in layers}
    for layer in layers:
        layer.watcher = seen[layer].append
    tagger.word_vectors(sample)
    for layer, count in zip(layers, units, strict=True):
        layer.watcher = None
        thin_layer(layer, torch.cat(seen[layer]).float(), count)
