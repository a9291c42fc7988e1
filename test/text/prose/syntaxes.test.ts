import { describe, expect, test } from 'vitest';
import { proseSentences, syntaxOfFile, syntaxOfLanguage } from '../../../src/text/prose';

/** Sentences between bars, and hidden tokens in double brackets. */
const prose = (text, syntax) =>
  proseSentences(text, syntax)
    .map((tokens) =>
      tokens.map((token) => (token.hidden ? `⟦${token.text}⟧` : token.text)).join(' '),
    )
    .join(' | ');

function check(syntax, source, expected) {
  for (const lineEnd of ['\n', '\r\n', '\r']) {
    expect(prose(source.replaceAll('\n', lineEnd), syntax)).toBe(expected);
  }
  expect(prose(`\ufeff${source}`, syntax)).toBe(expected);
}

describe('Markdown', () => {
  test.each([
    ['---\ntitle: No\n\nx: y\n---\n# Yes #\ntext', 'Yes | text'],
    ['---\n\nA ruled start.\n\n---', 'A ruled start .'],
    ['Title\n---\ntext\n***\nmore', 'Title | text | more'],
    ['a\n````js\nno\n```\n\nno\n````\nb\n~~~\nno', 'a | b'],
    ['a\n\n    no\n\n\tno\nb\n    c', 'a | b c'],
    [
      '1. one\n   two\n\n   three\n\n       no\n   ```\n   no\n   ```\n- [x] done',
      'one two | three | done',
    ],
    ['> one\n> two\nthree\n> ```\n> no\n\nfour', 'one two three | four'],
    ['> [!NOTE]\n> Mind it.', 'Mind it .'],
    ['a\n| no | no |\n|:--|--:|\n| no | no |\n\nb', 'a | b'],
    ['<div>\nno\n</div>\n\na <b>b</b> c\n\n<!--\n\nno\n-->\nd', 'a b c | d'],
    ['$$\nno\n\nno\n$$\nLet $x^2$ cost $5 or $10.', 'Let ⟦$x^2$⟧ cost $ 5 or $ 10 .'],
    ['A **bold** and _slanted_ ~~old~~ word.', 'A bold and slanted old word .'],
    ['He said "*Stop.*" Then he left.', 'He said " Stop . " | Then he left .'],
    ["[Ann](http://a.b 'No')'s [book][1] [sic].\n\n[1]: http://a.b", "Ann 's book [ sic ] ."],
    [
      'The [Big](http://example.com/a/long/address/that/fills/it)\nDog barks all night long.',
      'The Big Dog barks all night long .',
    ],
    ['Run `npm  test.\nNow` twice. `x` works.', 'Run ⟦npm  test. Now⟧ twice . | ⟦x⟧ works .'],
    [
      'See https://a.org/_b_/c, or <http://d.e>.',
      'See ⟦https://a.org/_b_/c⟧ , or ⟦<http://d.e>⟧ .',
    ],
    ['[![No](a.svg)](b) ![No](c)\n\nA note[^1].\n\n[^1]: Its text.', 'A note . | Its text .'],
    ['Caf&eacute;s &amp; 2 \\* 3', 'Cafés & 2 * 3'],
  ])('%j', (source, expected) => {
    if (source.includes('test.\n')) expect(prose(source, 'markdown')).toBe(expected);
    else check('markdown', source, expected);
  });

  test('offsets are those of the source', () => {
    const source = '> A **bold** `x y`\n> caf&eacute;.';
    const slices = proseSentences(source, 'markdown')[0].map((t) => source.slice(t.start, t.end));
    expect(slices).toEqual(['A', 'bold', 'x y', 'caf&eacute;', '.']);
  });
});

test.each([
  [
    '<title>Home</title><h1>Big</h1><p>A <a href="a>b">fine</a>\nday<br>Next',
    'Home | Big | A fine day | Next',
  ],
  ['<script>if (a<b) "<p>no"</script>a<!-- no --><style>no{}</style><pre>no</pre>', 'a'],
  ['<p>I don&rsquo;t&nbsp;run <code>a &lt; b</code>.</p>', 'I do n’t run ⟦a < b⟧ .'],
  ['<!DOCTYPE html><ul><li>one<li>two &amp; 1 < 2</ul>', 'one | two & 1 < 2'],
])('HTML %j', (source, expected) => check('html', source, expected));

test.each([
  ['\\documentclass{a}\nno\n\\begin{document}\nYes.\n\\end{document}\nno', 'Yes .'],
  ['\\section{The Aim}\\label{no} We \\emph{do} it~\\cite[p]{no}.', 'The Aim | We do it .'],
  ['Let $x$ be % no $$\n% no\n5\\% of \\ref{a}.', 'Let ⟦$x$⟧ be 5 % of ⟦\\ref{a}⟧ .'],
  ['a\n\\begin{align*}\nno\n\nno\n\\end{align*}\nb \\[ no \\] c\\\\[2pt] d', 'a | b | c d'],
  ["``Caf\\'e'' by G{\\\"o}del and \\verb|%$|", '" Café " by Gödel and ⟦\\verb|%$|⟧'],
  ['\\begin{itemize}\\item one \\item[b] two\\end{itemize}', 'one | two'],
])('LaTeX %j', (source, expected) => check('latex', source, expected));

test('a commit message', () => {
  const source = [
    'fix(ui): mend `a`\nit was\nbroken.\n\n    no\n\nSigned-off-by: No\n# No',
    '# ------------------------ >8 ------------------------\nno',
  ].join('\n');
  check('commit', source, 'mend ⟦a⟧ | it was broken .');
});

test.each([
  [
    'javascript',
    '// one\n// two\nf("// no", \'/* no\'); // three\n// four',
    'one two | three | four',
  ],
  ['javascript', 'a = /["/]\\//; b = `\n// no ${c ? `//no` : 1}`; d = 1 / 2; // yes', 'yes'],
  ['javascript', "<p>Don't</p> // yes", 'yes'],
  [
    'javascript',
    '/**\n * Adds {@link A}\n * to `b`.\n * @param {{a: b}} x - the first\n * @example\n * no no\n * @returns a sum\n */',
    'Adds ⟦{@link A}⟧ to ⟦b⟧ . | the first | a sum',
  ],
  ['javascript', '// eslint-disable-line\n// const a = 1;\n// f(a);\n// -----\n// yes', 'yes'],
  ['c', '#include <a>\nc = \'"\'; s = R"x(\n// no)" )x"; /* yes */', 'yes'],
  [
    'rust',
    '/// one\n/// ```\n/// no\n/// ```\nfn f<\'a>() { r#"" // no"#; } /* a /* b */ c */',
    'one | a / * b * / c',
  ],
  ['go', 's := `\\` // yes', 'yes'],
  ['csharp', '/// <summary>\n/// Yes.\n/// </summary>\ns = @"\\"" // no";', 'Yes .'],
  [
    'python',
    '#!/bin/no\ndef f():\n    """Adds\n    it.\n\n    Args:\n        a (int): one\n        b: two\n\n    >>> no\n    no\n    """\n    s = """# no"""  # yes',
    'Adds it . | one | two | yes',
  ],
  ['shell', 'echo $# "# no" a#no # yes\ncat <<EOF\n# no\nEOF\n# too', 'yes | too'],
  ['ruby', '=begin\none\n=end\nputs "#{no}" # two', 'one | two'],
  ['config', "a: it's http://b#no # yes", 'yes'],
  ['css', 'a { b: url(http://no) } /* yes */', 'yes'],
  ['sql', "select '--no' -- yes", 'yes'],
  ['lua', '--[=[ one ]=] s = [[ -- no ]] -- two', 'one | two'],
  ['haskell', "{-# NO #-} f' = 1 -- | yes", 'yes'],
])('comments in %s: %j', (syntax, source, expected) => check(syntax, source, expected));

test('syntaxes are found by language and by file name', () => {
  expect(['plaintext', 'typescriptreact', 'git-commit', 'json', ''].map(syntaxOfLanguage)).toEqual([
    'text',
    'javascript',
    'commit',
    undefined,
    undefined,
  ]);
  const names = ['a.b/README.MD', 'C:\\x\\.git\\COMMIT_EDITMSG', 'a.py', 'a.conllu', 'constructor'];
  expect(names.map(syntaxOfFile)).toEqual(['markdown', 'commit', 'python', undefined, undefined]);
});

test('a LaTeX title is prose, and the rest of the preamble is not', () => {
  const source =
    '\\documentclass{article}\n\\usepackage{url}\n% \\title{Old}\n\\title{Tags for \\emph{all}\n texts}\n\\begin{document}\nWe tag.\n';
  check('latex', source, 'Tags for all texts | We tag .');
});

test.each([
  'if total > 0:',
  'for key, value in pairs.items():',
  'with open(path) as file:',
  'except ValueError:',
  'else:',
  'return self.count',
  'raise KeyError("no such key")',
  'first, rest = rows[0], rows[1:]',
  'assert path is not None',
  'class Tagger(Base):',
])('the comment %j is Python code', (code) =>
  check('python', `# It was:\n# ${code}\n`, 'It was :'),
);

test.each([
  'if it fails we go on:',
  'return the first one',
  'for example:',
  'while we wait, note this:',
])('the comment %j is prose', (text) =>
  expect(prose(`# ${text}\n`, 'python').replaceAll(' ', '')).toBe(text.replaceAll(' ', '')),
);
