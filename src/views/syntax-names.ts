// The relations of Universal Dependencies and the roles of PropBank, in plain words.

export const RELATIONS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    nsubj: 'subject',
    'nsubj:pass': 'passive subject',
    obj: 'object',
    iobj: 'indirect object',
    obl: 'oblique',
    csubj: 'subject clause',
    ccomp: 'complement clause',
    xcomp: 'open complement',
    advcl: 'adverbial clause',
    acl: 'modifying clause',
    'acl:relcl': 'relative clause',
    advmod: 'adverbial modifier',
    amod: 'adjectival modifier',
    nmod: 'nominal modifier',
    'nmod:poss': 'possessor',
    nummod: 'number',
    appos: 'apposition',
    det: 'determiner',
    case: 'case marker',
    mark: 'clause marker',
    aux: 'auxiliary',
    'aux:pass': 'passive auxiliary',
    cop: 'copula',
    conj: 'conjunct',
    cc: 'conjunction',
    compound: 'compound part',
    'compound:prt': 'particle',
    flat: 'later part',
    fixed: 'fixed part',
    clf: 'classifier',
    expl: 'expletive',
    vocative: 'addressee',
    discourse: 'discourse word',
    dislocated: 'dislocated part',
    parataxis: 'clause beside',
    list: 'list item',
    orphan: 'orphan',
    goeswith: 'split-off piece',
    reparandum: 'false start',
    punct: 'punctuation',
    dep: 'dependent',
  }),
);

/** What a numbered role means depends on the verb. These are the usual meanings. */
export const ROLES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    ARG0: 'who',
    ARG1: 'whom or what',
    ARG2: 'to whom, or as what',
    ARG3: 'from where, or for whom',
    ARG4: 'to where',
    ARG5: 'which way',
    'ARGM-TMP': 'when',
    'ARGM-LOC': 'where',
    'ARGM-MNR': 'how',
    'ARGM-CAU': 'why',
    'ARGM-PRP': 'what for',
    'ARGM-DIR': 'in which direction',
    'ARGM-GOL': 'to what goal',
    'ARGM-EXT': 'how much',
    'ARGM-COM': 'with whom',
    'ARGM-NEG': 'negation',
    'ARGM-MOD': 'modal verb',
    'ARGM-ADV': 'circumstance',
    'ARGM-ADJ': 'of what kind',
    'ARGM-DIS': 'connective',
    'ARGM-PRD': 'in what state',
    'ARGM-LVB': 'light verb',
    'ARGM-PRR': 'the real predicate',
    'ARGM-REC': 'each other',
    'ARGM-CXN': 'construction',
    V: 'predicate',
  }),
);

export const relationName = (deprel: string): string =>
  RELATIONS.get(deprel) ?? RELATIONS.get(deprel.split(':')[0]!) ?? deprel;

export function roleName(role: string): string {
  const [, prefix, own = role] = /^([CR])-(.+)/.exec(role) ?? [];
  const name = ROLES.get(own) ?? own;
  return prefix ? `${name} (${prefix === 'C' ? 'continued' : 'again'})` : name;
}
