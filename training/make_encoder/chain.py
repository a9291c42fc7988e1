"""A linear-chain CRF over the encoder's vectors."""

import torch
from torch import Tensor, nn
from torch.nn import functional

FORBIDDEN = -60.0
"""Not minus infinity: labels that allow no path must still give a finite loss."""


def forward_backward(scores: Tensor, moves: Tensor, is_word: Tensor) -> tuple[Tensor, Tensor]:
    """Each word's marginals, and how often each tag follows each; the last row is the start.

    alpha[i] = (alpha[i-1] T) * E[i] and beta[i] = T (E[i+1] * beta[i+1]), each scaled to sum to 1.
    """
    weights = (scores - scores.amax(-1, keepdim=True)).double().exp().transpose(0, 1)
    table, start = moves[:-1].double().exp(), moves[-1].double().exp()
    goes_on = is_word.T[:, :, None]
    alphas, betas = torch.empty_like(weights), torch.ones_like(weights)
    for at in range(len(weights)):
        alpha = (alphas[at - 1] @ table if at else start) * weights[at]
        alphas[at] = alpha / alpha.sum(-1, keepdim=True)
    for at in range(len(weights) - 1, 0, -1):
        beta = (weights[at] * betas[at]) @ table.T
        betas[at - 1] = torch.where(goes_on[at], beta / beta.sum(-1, keepdim=True), 1.0)
    marginals = functional.normalize(alphas * betas, 1, -1, 1e-300) * goes_on
    arriving = marginals[1:] / (alphas[:-1] @ table)
    pairs = alphas[:-1].flatten(0, 1).T @ arriving.flatten(0, 1) * table
    counts = torch.cat([pairs, marginals[0].sum(0, keepdim=True)])
    return marginals.transpose(0, 1).float(), counts.float()


def may_follow(before: str, tag: str) -> bool:
    return not tag.startswith("I-") or before[2:] == tag[2:]


class Chain(nn.Module):
    def __init__(self, width: int, tags: list[str]) -> None:
        super().__init__()
        self.weight = nn.Parameter(torch.randn(len(tags), width) * 0.01)
        # Most words are no entity; without this head start, types that few corpora deny spread.
        self.bias = nn.Parameter(torch.tensor([4.0 if tag == "O" else 0.0 for tag in tags]))
        self.transitions = nn.Parameter(torch.zeros(len(tags) + 1, len(tags)))
        legal = torch.tensor([[may_follow(before, tag) for tag in tags] for before in [*tags, ""]])
        self.rules = torch.where(legal, 0.0, FORBIDDEN)

    def scores(self, vectors: Tensor) -> Tensor:
        return functional.linear(vectors, self.weight, self.bias)

    def expected(self, scores: Tensor, is_word: Tensor) -> tuple[Tensor, Tensor]:
        with torch.no_grad():
            return forward_backward(scores, self.transitions + self.rules, is_word)

    def path_loss(self, scores: Tensor, is_word: Tensor, allowed: Tensor) -> Tensor:
        """Has the gradient of log Z - log Z(allowed paths): the difference of expected counts."""
        free, free_pairs = self.expected(scores, is_word)
        bound, bound_pairs = self.expected(scores + torch.where(allowed, 0.0, FORBIDDEN), is_word)
        pair_term = (self.transitions * (free_pairs - bound_pairs)).sum()
        return (scores * (free - bound)).sum() + pair_term

    def taught_loss(self, scores: Tensor, is_word: Tensor, marginals: Tensor) -> Tensor:
        """Its gradient moves the scores until the marginals are the teacher's."""
        return (scores * (self.expected(scores, is_word)[0] - marginals)).sum()
