from mkdocs_factorio.analysis.graph import Ancestry, closure, component_numbers, components, prune_unsupplied

# `b` and `c` need each other.
NEEDS = {"d": "ca", "c": "b", "b": "ac", "a": "", "e": ""}


def test_components_come_after_what_they_need():
    assert [sorted(group) for group in components(NEEDS, NEEDS.get)] == [["a"], ["b", "c"], ["d"], ["e"]]
    assert component_numbers(NEEDS, NEEDS.get) == {"a": 0, "b": 1, "c": 1, "d": 2, "e": 3}


def test_a_closure_can_wait_for_several_nodes():
    made_of = {"steam": {"water"}, "acid": {"steam", "gas"}, "mist": {"steam", "water"}}

    def following(_node, reached):
        return [product for product, inputs in made_of.items() if inputs <= reached]

    assert closure(["water", "water"], following) == ["water", "steam", "mist"]


def test_pruning_drops_a_whole_chain_and_keeps_a_cycle():
    needs = {"smelt": ["ore"], "press": ["plate"], "freeze": ["water"], "melt": ["ice"]}
    gives = {"smelt": ["plate", "water"], "press": ["gear"], "freeze": ["ice"], "melt": ["water"]}
    assert prune_unsupplied(needs, gives) == ["freeze", "melt"]


def test_a_node_in_a_cycle_is_not_its_own_ancestor():
    ancestry = Ancestry(NEEDS, NEEDS.get)
    ancestors = {node: "".join(sorted(ancestry.nodes_in(ancestry.ancestors(node)))) for node in "abcdex"}
    assert ancestors == {"a": "", "b": "ac", "c": "ab", "d": "abc", "e": "", "x": ""}
    assert ancestry.with_ancestors("be") == ancestry.bitmask("abce")


def test_a_long_chain_needs_no_recursion():
    ancestry = Ancestry([5000], lambda node: [node - 1] if node else [])
    assert list(ancestry.nodes_in(ancestry.ancestors(5000))) == list(range(5000))
