"""Slow, plain twins of the fast algorithms."""

import itertools

import numpy as np

from frames_algebra import CayleyTableGroup, PermutationGroup


def rank(rows):
    basis = []
    for row in np.asarray(rows):
        value = int("".join(map(str, row)) or "0", 2)
        for known in basis:
            value = min(value, value ^ known)
        if value:
            basis.append(value)
    return len(basis)


def words(length):
    return np.array([*itertools.product((0, 1), repeat=length)], int).reshape(2**length, length)


def codewords(rows):
    found = {(0,) * np.shape(rows)[1]}
    for row in map(tuple, np.asarray(rows).tolist()):
        if row not in found:
            found |= {tuple(a ^ b for a, b in zip(word, row, strict=True)) for word in found}
    return np.array(sorted(found))


def distance(rows):
    return int(codewords(rows)[1:].sum(axis=1).min())


def convolve(group, x, y):
    product = [0] * len(group)
    for g, h in itertools.product(group, repeat=2):
        product[group.index(g * h)] ^= x[group.index(g)] & y[group.index(h)]
    return tuple(product)


def gramian(group, eta):
    table = group.multiplication_table()
    return np.asarray(eta)[table[table.argmin(axis=1)]]


def projections(group):
    """All η with η(e) = 1 = η* = η², by trying every symmetric function."""
    table = group.multiplication_table()
    inverses = table.argmin(axis=1)
    pairs = np.unique(np.minimum(np.arange(len(group)), inverses), return_inverse=True)[1]
    etas = np.insert(words(pairs.max()), 0, 1, axis=1)[:, pairs].astype(np.uint8)
    for h in range(len(group)):
        etas = etas[(etas & etas[:, table[inverses, h]]).sum(axis=1) % 2 == etas[:, h]]
    return {tuple(eta) for eta in etas.tolist()}


def automorphisms(group):
    table, found = group.multiplication_table(), set()
    generators = [group.index(g) for g in group.gens()]
    for images in itertools.product(range(len(group)), repeat=len(generators)):
        known, reached = {0: 0}, [0]
        for x in reached:
            for g, image in zip(generators, images, strict=True):
                if table[x, g] not in known:
                    known[table[x, g]] = table[known[x], image]
                    reached.append(table[x, g])
        f = np.array([known[x] for x in range(len(group))])
        if len(set(f)) == len(group) and (f[table] == table[f][:, f]).all():
            found.add(tuple(f.tolist()))
    return found


def relabelled(group, chooser):
    """The group as a bare table in a random order, with the identity anywhere."""
    order = chooser.permutation(len(group))
    return CayleyTableGroup(np.argsort(order)[group.multiplication_table()[order][:, order]])


def regenerated(group, chooser):
    """The regular representation on random generators."""
    table, generators = group.multiplication_table(), []
    while len(PermutationGroup(generators)) < len(group):
        generators.append(table[:, chooser.integers(len(group))])
    return PermutationGroup(generators)


def summary(classes):
    return sorted((c.rank, c.code_weight, c.size) for c in classes)
