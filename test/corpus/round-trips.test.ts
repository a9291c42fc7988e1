import { describe, expect, test } from 'vitest';
import { withRetaggedDocs } from '../../src/corpus/doc-sentences';
import { describeLosses, writeDocs } from '../../src/corpus/write-docs';
import { edited, HEADING, linesOf, linkOf, meaningOf, readDocs, recordsIn } from './documents';
import { spanOver, stored, withAnnotations, withHeading, written } from './documents';
import { problems, read, shown } from './helpers';

const relabelled = (doc, old, label) =>
  withAnnotations(doc, (all) =>
    all.map((each) => (each.label === old ? { ...each, label } : each)),
  );
const added = (doc, ...more) => withAnnotations(doc, (all) => [...all, ...more]);
const idOf = (doc, label) => doc.annotations.find((each) => each.label === label).id;

describe('brat', () => {
  const text = '🙂 Bank of Oman hired Ada\nByron. She left and right.\n';
  const lines = [
    '*\tEquiv T3 T9',
    'T1\tORG 2 14\tBank of Oman',
    'T2\tLOC 10 14\tOman',
    'T3\tPER 21 24;25 30\tAda Byron',
    'T9\tPER 32 35\tShe',
    'T4\tHire 15 20\thired',
    'T5\tWay 36 40;45 50\tleft right',
    'T6\tGap 20 20\t',
    'E1\tHire:T4 Agent:T1 Theme2:T3 ',
    '',
    'R1\tIn Arg1:T1 Arg2:T2\t',
    'R2\tWhy Cause:E1 Effect:T5',
    'A1\tNegated E1',
    'M2\tConfidence T2 High',
    'N1\tReference T2 Wiki:22\tSultanate of Oman',
    '#1\tAnnotatorNotes T1\tIs this\tright? ',
  ];
  const ann = `${lines.join('\n')}\n`;
  const options = { file: 'in/a.ann', text };
  const [doc] = readDocs(ann, options);

  test('every kind of line is read', () => {
    expect(meaningOf(doc)).toEqual([
      'Equiv member(PER "Ada\\nByron") member(PER "She")',
      'ORG "Bank of Oman"',
      'LOC "Oman"',
      'PER "Ada\\nByron"',
      'PER "She"',
      'Hire "hired"',
      'Way "left" "right"',
      'Gap ""',
      'Hire trigger(Hire "hired") Agent(ORG "Bank of Oman") Theme2(PER "Ada\\nByron")',
      'In from(ORG "Bank of Oman") to(LOC "Oman")',
      expect.stringMatching(/^Why from\(Hire trigger/),
      expect.stringMatching(/^Negated of\(Hire trigger/),
      'Confidence of(LOC "Oman") High',
      'Reference of(LOC "Oman") Wiki:22',
      'AnnotatorNotes of(ORG "Bank of Oman") Is this\tright? ',
    ]);
  });

  test.each([
    ['as it is', ann, text],
    ['without a last line end', ann.slice(0, -1), text],
    ['with CRLF that its offsets count as one', ann, text.replaceAll('\n', '\r\n')],
    ['with offsets in UTF-16', 'T1\tORG 3 7\tBank\n', text],
    ['with a span that quotes nothing', 'T1\tORG 2 6\n', text],
    ['with a span over a line end in one fragment', 'T1\tPER 21 30\tAda Byron\n', text],
    ['with no annotations', '', text],
  ])('comes back %s', (_, own, ownText) => {
    const docs = readDocs(own, { ...options, text: ownText }).map(stored);
    expect(writeDocs(docs, 'brat')).toEqual({
      files: [
        { name: 'a.txt', content: ownText },
        { name: 'a.ann', content: own },
      ],
      losses: {},
    });
  });

  test('a change differs in just that, and what is new gets a free id', () => {
    const more = [spanOver(doc, 'Bank', 'X'), linkOf('Of', 'Bank', idOf(doc, 'LOC'))];
    const twin = { ...doc.annotations[1], id: 'twin' };
    expect(written([added(relabelled(doc, 'LOC', 'GPE'), ...more, twin)], 'brat')).toBe(
      `${ann.replace('LOC', 'GPE')}T10\tX 2 6\tBank\nR3\tOf Arg1:T10 Arg2:T2\nT11\tORG 2 14\tBank of Oman\n`,
    );
  });

  test('a line that names a missing one is reported, with those that name it', () => {
    const corpus = read('T1\tORG 2 6\tBank\nR1\tIn Arg1:T1 Arg2:T7\nA1\tSure R1\n', options);
    expect(problems(corpus)).toEqual([
      '2:1: R1 names "T7", which is missing, and is left out',
      '3:1: A1 names "R1", which is missing, and is left out',
    ]);
  });

  test('names differ in any case, and stay inside the folder', () => {
    const names = ['a', 'A', 'a-2', '../x/b'].map((name) => ({ ...doc, name }));
    const ids = ['../../etc', 'con'].map((id) => ({
      ...doc,
      name: undefined,
      fields: new Map([['id', `"${id}"`]]),
    }));
    const { files } = writeDocs([...names, ...ids], 'brat');
    expect(files.map(({ name }) => name).filter((name) => name.endsWith('.ann'))).toEqual(
      ['a', 'A-2', 'a-2-2', 'x/b', 'etc', 'con-text'].map((name) => `${name}.ann`),
    );
  });

  test('what another format cannot hold is counted', () => {
    const lost = { events: 1, equivalences: 1, attributes: 3, notes: 1, pieces: 1 };
    expect(writeDocs([doc], 'doccano').losses).toEqual({ ...lost, relations: 1 });
    const { losses } = writeDocs([doc], 'conll');
    expect(losses).toEqual({ ...lost, relations: 2, nested: 1, blank: 1 });
    expect(read(ann, options).losses).toEqual(losses);
    expect(describeLosses({ nested: 1, events: 61, untagged: 2 }, 'spacy')).toBe(
      'Left out, since the format spacy cannot hold them: 1 nested or overlapping span, 61 events. 2 untagged words will read as outside every span.',
    );
    expect(describeLosses({}, 'brat')).toBeUndefined();
  });
});

describe('doccano', () => {
  test.each([
    '{"id":1234567890123456789,"text":"🙂 Ada Byron","label":[[3,12,"PER"],[3,6,"FIRST"]],"Comments":[]}',
    '{"text": "🙂 Ada Byron", "labels": [[2, 5, "PER"]], "meta": {"9": 1.0, "1": 1e-05}}',
    '{"id": 3, "data": "Zo\\u00eb left", "label": [["0", "4", "PER", "x"]]}',
    '{"text":"Ada left","cats":["news"],"entities":[[0,3,"PER"]]}',
    '{"text":"Ada left","label":["news","old"],"entities":[]}',
    '{"text":"Ada left","annotations":[{"label":7,"start_offset":0,"end_offset":3,"user":1}]}',
    '{"text":"Ada left Baku","entities":[{"id":9,"label":"LOC","start_offset":9,"end_offset":13},{"id":4,"label":"PER","start_offset":0,"end_offset":3}],"relations":[{"id":2,"from_id":4,"to_id":9,"type":"from"}]}',
    '{"text":"a\\/b  c","label":[[3,3,"GAP"],[3,5,"SPACE"]]}',
    '{"id":1,"text":"","label":[]}',
    '{"id":1,"text":"Not done"}',
  ])('comes back: %s', (line) => {
    expect(writeDocs(readDocs(line).map(stored), 'doccano')).toEqual({
      files: [{ content: `${line}\n` }],
      losses: {},
    });
  });

  test('a relation gives all records the keys that it needs, and fields that are gained come last', () => {
    const records = [1, 2].map((id) => ({
      id,
      text: 'Ada left Baku',
      label: [[0, 3, 'PER']],
      n: id,
    }));
    const [first, second] = readDocs(linesOf(...records));
    const linked = added(
      first,
      spanOver(first, 'Baku', 'LOC'),
      linkOf('in', idOf(first, 'PER'), 'Baku'),
    );
    second.fields.set('unfinished', 'true');
    const [a, b] = recordsIn(written([linked, second], 'doccano'));
    expect(Object.keys(b)).toEqual(['id', 'text', 'entities', 'n', 'relations', 'unfinished']);
    expect(a.relations).toEqual([{ id: 1, from_id: 1, to_id: 2, type: 'in' }]);
    expect(b.entities).toEqual([{ id: 3, label: 'PER', start_offset: 0, end_offset: 3 }]);
  });

  test('a relation to a missing span is reported', () => {
    const entities = [{ id: 1, label: 'PER', start_offset: 0, end_offset: 3 }];
    const relations = [{ id: 1, from_id: 1, to_id: 2, type: 'in' }];
    const corpus = read(`\n${linesOf({ text: 'Ada', entities, relations })}`);
    expect([shown(corpus), problems(corpus)]).toEqual([
      ['Ada/B-PER'],
      ['2:1: the relation "in" names a span that is missing, and is left out'],
    ]);
  });
});

describe('Prodigy', () => {
  const text = "Ada  can't see New-York";
  const tokens = [
    [0, 3],
    [4, 5],
    [5, 10],
    [11, 14],
    [15, 23],
  ].map(([start, end], id) => ({
    text: text.slice(start, end),
    start,
    end,
    id,
    ws: id !== 1 && id !== 4,
    disabled: id === 3,
  }));
  const at = (first, label) => ({
    start: tokens[first].start,
    end: tokens[first].end,
    token_start: first,
    token_end: first,
    label,
  });
  const relation = (head, child, label) => ({
    head: head.token_end,
    child: child.token_end,
    head_span: head,
    child_span: child,
    color: '#fff',
    label,
  });
  const task = {
    text,
    spans: [{ text: 'Ada', ...at(0, 'PER') }, at(4, 'LOC'), { ...at(2, 'X'), answer: 'reject' }],
    tokens,
    relations: [
      relation(at(0, 'PER'), at(4, 'LOC'), 'in'),
      relation(at(3, null), at(0, 'PER'), 'subj'),
    ],
    accept: ['travel'],
    answer: 'accept',
  };
  const all = linesOf(
    task,
    { ...task, answer: 'reject' },
    { text: 'Fine', answer: 'accept' },
    { text: 'Open' },
  );
  const [doc] = readDocs(all);

  test('comes back, with what was turned down', () => {
    const docs = readDocs(all);
    expect(writeDocs(docs.map(stored), 'spans')).toEqual({ files: [{ content: all }], losses: {} });
    const isReviewed = ({ annotations }) => annotations.some(({ kind }) => kind === 'review');
    expect(docs.map(isReviewed)).toEqual([true, false, true, false]);
    expect(writeDocs(docs, 'doccano').losses).toMatchObject({ rejected: 1, untagged: 1 });
  });

  test.each([
    ['a heading', withHeading(doc)],
    ['a changed word', edited(doc, 5, 5, 'will soon')],
    ['a span inside a token', added(doc, spanOver(doc, 'York', 'CITY'))],
  ])('after %s its tokens spell the text, and its numbers count them', (_, changed) => {
    const [out] = recordsIn(written([changed], 'spans'));
    const characters = Array.from(out.text);
    expect(out.tokens.map(({ text, ws }) => text + (ws ? ' ' : '')).join('')).toBe(changed.text);
    expect(out.tokens.map(({ id }) => id)).toEqual([...out.tokens.keys()]);
    expect(out.tokens.filter(({ disabled }) => disabled).map(({ text }) => text)).toEqual(['see']);
    for (const { text, start, end } of out.tokens)
      expect(characters.slice(start, end).join('')).toBe(text);
    for (const { start, end, token_start, token_end } of [
      ...out.spans,
      ...out.relations.map((each) => each.child_span),
    ])
      expect([out.tokens[token_start].start, out.tokens[token_end].end]).toEqual([start, end]);
    expect(out.relations.map(({ head }) => out.tokens[head].text)).toEqual(['Ada', 'see']);
  });
});

describe('Label Studio', () => {
  const text = 'The Bank of Oman hired Ada.';
  const region = (id, from_name, words, value, type = 'labels') => {
    const start = text.indexOf(words);
    return {
      value: { start, end: start + words.length, text: words, ...value },
      id,
      from_name,
      to_name: 'body',
      type,
      origin: 'manual',
    };
  };
  const result = [
    { from_id: 'b', to_id: 'a', type: 'relation', direction: 'left', labels: ['in', 'of'] },
    region('a', 'things', 'Bank of Oman', { labels: ['ORG'] }),
    region('b', 'things', 'Oman', { labels: ['LOC'] }),
    region('c', 'people', 'Ada', { labels: ['PER', 'STAFF'] }),
    region('c', 'sure', 'Ada', { choices: ['yes'] }, 'choices'),
    region('d', 'things', 'hired', { labels: [] }),
    { from_id: 'c', to_id: 'd', type: 'relation', direction: 'right' },
    {
      id: 'e',
      from_name: 'topic',
      to_name: 'body',
      type: 'choices',
      value: { choices: ['jobs', 'banks'] },
    },
    { id: 'f', from_name: 'why', to_name: 'body', type: 'textarea', value: { text: ['Odd'] } },
    { id: 'g', from_name: 'stars', to_name: 'body', type: 'rating', value: { rating: 4 } },
    {
      id: 'h',
      from_name: 'things',
      to_name: 'title',
      type: 'labels',
      value: { start: 0, end: 4, text: 'News', labels: ['X'] },
    },
  ];
  const guess = {
    model_version: 'm',
    result: [{ ...region('p', 'people', 'Bank', { labels: ['PER'] }), score: 0.5 }],
  };
  const data = { title: 'News', body: text, id: 'own' };
  const tasks = [
    {
      id: 7,
      annotations: [
        { id: 1, result: [result[2]] },
        { id: 2, result, lead_time: 3.5 },
      ],
      predictions: [guess],
      data,
      meta: {},
    },
    { id: 8, data: { body: text }, annotations: [], predictions: [guess] },
    {
      id: 9,
      data: { body: text },
      annotations: [{ was_cancelled: true, result: [] }],
      predictions: [guess],
    },
    { data: { text: 'Open' } },
  ];
  const docs = readDocs(JSON.stringify(tasks, null, 1));
  const tasksOf = (all) => JSON.parse(written(all, 'label-studio'));

  test('all of a task is read', () => {
    expect(meaningOf(docs[0])).toEqual([
      'in from(ORG "Bank of Oman") to(LOC "Oman")',
      'of from(ORG "Bank of Oman") to(LOC "Oman")',
      'ORG "Bank of Oman"',
      'LOC "Oman"',
      'PER "Ada"',
      'STAFF "Ada"',
      'sure of(PER "Ada") yes',
      'unlabelled: unlabelled "hired"',
      'relation from(PER "Ada") to(unlabelled: unlabelled "hired")',
      'jobs',
      'banks',
      'why Odd',
      'stars {"rating":4}',
      expect.stringContaining('News'),
      'annotation 1: LOC "Oman"',
      'prediction 1: PER "Bank"',
    ]);
  });

  test('comes back with its keys in order', () => {
    expect(JSON.stringify(tasksOf(docs.map(stored)))).toBe(JSON.stringify(tasks));
    expect(writeDocs(docs, 'label-studio').losses).toEqual({});
  });

  test('other annotations and predictions move with the text', () => {
    const [task] = tasksOf([withHeading(docs[0])]);
    const start = Array.from(HEADING).length + 4;
    expect(task.predictions[0].result[0].value).toMatchObject({ start, end: start + 4 });
  });

  test('a new span has the control that its label has elsewhere, and becomes an annotation', () => {
    const done = added(
      docs[2],
      spanOver(docs[2], 'Ada', 'STAFF'),
      spanOver(docs[2], 'Oman', 'LOC'),
    );
    const [task] = tasksOf([done, docs[0]]);
    expect(
      task.annotations[1].result.map(({ from_name, to_name }) => `${from_name} ${to_name}`),
    ).toEqual(['people body', 'things body']);
    expect(task.predictions).toEqual([guess]);
  });

  test('labels that have parted get ids of their own', () => {
    const moved = withAnnotations(docs[0], (all) =>
      all.map((each) => (each.label === 'STAFF' ? { ...each, at: [{ start: 0, end: 3 }] } : each)),
    );
    const own = tasksOf([moved])[0].annotations[1].result.filter(
      ({ from_name }) => from_name === 'people',
    );
    expect(own.map(({ id, value }) => [id, value.labels])).toEqual([
      ['c', ['PER']],
      ['s0-3', ['STAFF']],
    ]);
  });

  test('only an annotation counts as reviewed, and a skipped task has no tags', () => {
    const isReviewed = ({ annotations }) => annotations.some(({ kind }) => kind === 'review');
    expect(docs.map(isReviewed)).toEqual([true, false, false, false]);
    expect(shown(read(JSON.stringify([tasks[2]])))[0]).toMatch(/^The\/_ Bank\/_/);
  });

  test('JSON-MIN has a field for each control, and none in a task that is not done', () => {
    const span = (start, end, label) => [{ start, end, labels: [label] }];
    const records = [
      {
        body: 'Bo saw Rome',
        id: 1,
        who: span(0, 2, 'PER'),
        where: span(7, 11, 'LOC'),
        annotator: 1,
        annotation_id: 1,
      },
      { body: 'No one', id: 2, annotator: 1, annotation_id: 2, created_at: '2024-01-01T10:00:00Z' },
      { body: 'Not yet', id: 3, annotator: '', annotation_id: '' },
    ];
    expect(shown(read(JSON.stringify(records)))).toEqual([
      'Bo/B-PER saw/O Rome/B-LOC',
      'No/O one/O',
      'Not/_ yet/_',
    ]);
    const [task] = tasksOf(readDocs(JSON.stringify(records)));
    expect(task.annotations[0].result.map(({ from_name }) => from_name)).toEqual(['who', 'where']);
  });
});

describe('CoNLL-U', () => {
  const rows = (text) => text.replace(/^\d.*/gm, (line) => line.replaceAll(' ', '\t'));
  const file = rows(`# newdoc id = d1
# meta::genre = news
# sent_id = 1
# text = Sie kam vom Haus.
1 Sie sie PRON PPER Case=Nom 2 nsubj 2:nsubj _
2 kam kommen VERB VVFIN _ 0 root 0:root _
2.1 ging gehen VERB _ _ _ _ 2:conj _
3-4 vom _ _ _ _ _ _ _ _
3 von von ADP APPR _ 5 case 5:case _
4 dem der DET ART _ 5 det 5:det _
5 Haus Haus NOUN NN _ 2 obl 2:obl SpaceAfter=No|NER=S-LOC
6 . . PUNCT $. _ 2 punct 2:punct _

# sent_id = 2
1 Dr. Dr. NOUN NN _ 0 root _ NER=B-PER
2 Mai-Lin Mai-Lin PROPN NE _ 1 flat _ NER=E-PER|SpaceAfter=No
3 ! ! PUNCT $. _ 1 punct _ _

`);
  const [doc] = readDocs(file);

  test.each([undefined, 'xpos', 'feats', 'ner'])('comes back with the layer %s', (layer) => {
    const docs = readDocs(file, { layer });
    expect(writeDocs(docs.map(stored), 'conllu')).toEqual({
      files: [{ content: file }],
      losses: {},
    });
  });

  test('has a sentence a line, and its fields', () => {
    expect([doc.text, [...doc.fields]]).toEqual([
      'Sie kam vom Haus.\nDr. Mai-Lin!',
      [
        ['id', '"d1"'],
        ['genre', '"news"'],
      ],
    ]);
  });

  test('a new tag differs in just that', () => {
    expect(written([relabelled(doc, 'DET', 'X')], 'conllu')).toBe(file.replace('DET', 'X'));
  });

  test('a heading is a sentence of its own, under the comments of the document', () => {
    const [opening, rest] = file.split(/(?=# sent_id = 1)/);
    const out = written([edited(doc, 0, 0, 'Titel\n')], 'conllu');
    expect(out).toBe(`${opening}${rows('# text = Titel\n1 Titel _ _ _ _ _ _ _ _\n\n')}${rest}`);
  });

  test('a changed word loses its own columns, and the tree stays', () => {
    const { files, losses } = writeDocs([edited(doc, 4, 3, 'lief')], 'conllu');
    const wanted = file
      .replace('kam\tkommen\tVERB\tVVFIN', 'lief\t_\tVERB\t_')
      .replace('kam', 'lief');
    expect([files[0].content, losses]).toEqual([wanted, { words: 1 }]);
  });

  test('an added word costs the tree, and the others keep their columns', () => {
    const { files, losses } = writeDocs([edited(doc, 8, 0, 'heute ')], 'conllu');
    expect(losses).toEqual({ trees: 1 });
    expect(files[0].content).toContain(
      rows(
        '2 kam kommen VERB VVFIN _ _ _ _ _\n3 heute _ _ _ _ _ _ _ _\n4-5 vom _ _ _ _ _ _ _ _\n4 von von ADP APPR _ _ _ _ _\n',
      ),
    );
  });

  test('a format of spans keeps the text as it is written', () => {
    const { files, losses } = writeDocs([doc], 'doccano');
    expect(recordsIn(files[0].content)[0].label.slice(2, 4)).toEqual([
      [8, 11, 'ADP+DET'],
      [12, 16, 'NOUN'],
    ]);
    expect(losses).toEqual({ columns: 2 });
  });
});

test.each([
  '-DOCSTART-\tO\tO\n\nAda\tNNP\tB-PER\nleft\tVBD\tO\n\nU.S.-led\tJJ\tO\n\n-DOCSTART-\tO\tO\n\nGo\tVB\t_\n\n',
  '# a comment\nDogs\tNNS\nbark\tVBP\n\nGo\tVB\n\n',
])('CoNLL columns come back: %j', (file) => {
  expect(
    written(
      readDocs(file).map((doc) => ({ ...stored(doc), sentences: doc.sentences })),
      'conll',
    ),
  ).toBe(file);
});

test('a record of tokens keeps its fields, its nested spans and its relations', () => {
  const record = { id: 'a', tokens: ['Ada', 'left'], ner_tags: ['B-PER', 'O'] };
  expect(written(readDocs(linesOf(record, record)), 'hf')).toBe(linesOf(record, record));
  const entities = [
    { type: 'ORG', start: 0, end: 3 },
    { type: 'LOC', start: 2, end: 3 },
  ];
  const linked = {
    tokens: ['Bank', 'of', 'Oman'],
    entities,
    relations: [{ head: 0, tail: 1, type: 'in' }],
  };
  expect(meaningOf(readDocs(linesOf(linked))[0]).at(-1)).toBe(
    'in from(ORG "Bank of Oman") to(LOC "Oman")',
  );
  expect(read(linesOf(linked)).losses).toEqual({ nested: 1, relations: 1 });
});

describe('WebAnno TSV and UIMA XMI', () => {
  const header = [
    '#FORMAT=WebAnno TSV 3.3',
    '#T_SP=x.pos.POS|PosValue',
    '#T_SP=webanno.custom.Term|value|sure|ROLE_webanno.custom.Term:args_webanno.custom.TermArgsLink|webanno.custom.Term',
    '#T_CH=x.coref.CoreferenceLink|referenceRelation|referenceType',
    '#T_RL=webanno.custom.Link|kind|BT_webanno.custom.Term',
  ].join('\n');
  const rows = (...all) => all.join('\n').replaceAll(' ', '\t');
  const tsv = `${header}\n\n\n#Text=Ada  took Zinc\n${rows(
    '1-1 0-3 Ada NNP PER true _ _ same->1-1 nam _ _',
    '1-2 5-9 took _ ACT false who;what 1-1;1-3[4] _ _ _ _',
    '1-2.1 7-7  _ GAP * _ _ _ _ _ _',
    '1-3 10-14 Zinc _ DRUG[4] *[4] _ _ _ _ takes 1-1[0_4]',
  )}\n\n#Text=Forte she\n${rows('2-1 15-20 Forte _ DRUG[4] *[4] _ _ _ _ odd 9-9[0_4]', '2-2 21-24 she _ _ _ _ _ *->1-2 pro _ _')}\n`;
  const xmi = `<?xml version="1.0"?><xmi:XMI xmlns:cas="http:///uima/cas.ecore">
<s:Sentence xmi:id="20" sofa="1" begin="0" end="14"/><s:Token xmi:id="21" sofa="1" end="3" pos="2"/>
<pos:POS_PROPN xmi:id="2" sofa="1" begin="0" end="3" PosValue="NNP"/>
<c:Term xmi:id="3" sofa="1" begin="0" end="3" value="PER" sure="true"/>
<c:Term xmi:id="4" sofa="1" begin="5" end="9" value="ACT" sure="false" args="10 11"/>
<c:TermArgsLink xmi:id="10" role="who" target="3"/><c:TermArgsLink xmi:id="11" role="what" target="6"/>
<c:Term xmi:id="5" sofa="1" begin="7" end="7" value="GAP"/>
<c:Term xmi:id="6" sofa="1" begin="10" end="20" value="DRUG"/>
<r:CoreferenceLink xmi:id="7" sofa="1" begin="0" end="3" next="8" referenceType="nam" referenceRelation="same"/>
<r:CoreferenceLink xmi:id="8" sofa="1" begin="21" end="24" referenceType="pro"/>
<c:Link xmi:id="9" sofa="1" begin="10" end="20" Governor="3" Dependent="6" kind="takes"/>

<c:Link xmi:id="12" sofa="1" begin="10" end="20" Governor="99" Dependent="6" kind="odd"/>
<cas:Sofa xmi:id="1" sofaID="_InitialView" sofaString="Ada  took Zinc&#10;Forte she"/></xmi:XMI>`;

  test.each([
    ['TSV', tsv, 15],
    ['XMI', xmi, 13],
  ])('%s comes in with its layers, features and relations', (_, file, line) => {
    const [doc] = readDocs(file);
    expect(doc.text).toBe('Ada  took Zinc\nForte she');
    expect(meaningOf(doc).sort()).toEqual([
      'ACT "took"',
      'ACT trigger(ACT "took") who(PER "Ada") what(DRUG "Zinc\\nForte")',
      'CoreferenceLink: nam "Ada"',
      'CoreferenceLink: pro "she"',
      'CoreferenceLinkRelation: same from(CoreferenceLink: nam "Ada") to(CoreferenceLink: pro "she")',
      'DRUG "Zinc\\nForte"',
      'GAP ""',
      'PER "Ada"',
      'POS: NNP "Ada"',
      'sure of(PER "Ada")',
      'takes from(PER "Ada") to(DRUG "Zinc\\nForte")',
    ]);
    expect([shown(read(file)), problems(read(file))]).toEqual([
      ['Ada/B-PER took/B-ACT Zinc/B-DRUG Forte/I-DRUG she/O'],
      [`${line}:1: a relation names a span that is missing, and is left out`],
    ]);
    expect(shown(read(file, { layer: 'xpos' }))[0]).toBe('Ada/NNP took/_ Zinc/_');
  });
});

test('tagged anew, a span that stays keeps its links, and those that go are counted', () => {
  const ann =
    'T1\tPER 0 2\tBo\nT2\tLOC 7 11\tRiga\nA1\tSure T1\nR1\tIn Arg1:T1 Arg2:T2\nT3\tX 0 1\tB\n';
  const { sentences } = read(ann, { file: 'a.ann', text: 'Bo saw Riga', records: true });
  sentences[0].tokens[2].tag = 'B-ORG';
  const losses = {};
  const [{ doc }] = withRetaggedDocs(sentences, losses);
  expect([meaningOf(doc), losses]).toEqual([
    ['PER "Bo"', 'Sure of(PER "Bo")', 'X "B"', 'ORG "Riga"'],
    { replaced: 1 },
  ]);
});
