/** A small file of each format that is read but not written. */
export const SAMPLES = {
  pubtator:
    '7|t|Zinc and colds\n7|a|Zinc shortened colds. It tasted bad.\n7\t0\t4\tZinc\tChemical\tD1\n7\t30\t35\tcolds\tDisease\tD2\n7\tCID\tD1\tD2\n',
  ontonotes:
    '#begin document (a/b); part 000\na/b 0 0 New NNP (TOP(NP* - - - - (GPE* -\na/b 0 1 Delhi NNP *) - - - - *) -\na/b 0 2 /. . *) - - - - * -\n\n#end document\n',
  trees:
    '( (S (NP-SBJ (-NONE- *))\n     (VP (VB Add) (NP (CD 1\\/2)))\n     (. .)))\n(ROOT (INTJ (UH Yes)))\n',
  rasa: 'version: "3.1"\nnlu:\n- intent: book\n  examples: |\n    - fly to [New York](city:NYC) on [Monday]{"entity": "day"}\n    - hello\n- synonym: NYC\n  examples: |\n    - the big apple\n',
  xmi: '<xmi:XMI xmlns:cas="http:///uima/cas.ecore">\n<t:NamedEntity xmi:id="2" sofa="1" begin="0" end="3" value="PER"/>\n<cas:Sofa xmi:id="1" sofaString="Ada left."/>\n</xmi:XMI>\n',
  bioc: '<collection><document><id>1</id><passage><offset>0</offset><text>Zinc helps.</text>\n<annotation id="a"><infon key="type">Drug</infon><location offset="0" length="4"/></annotation></passage></document></collection>\n',
  opennlp: '<START:PER> Ada Byron <END> wrote .\n\nIt rained in <START:LOC> Baku <END>\n',
  inline:
    '<DOC>\n<DOCNO> A-17 </DOCNO>\n<TEXT>\n<ENAMEX TYPE="ORG">AT&amp;T</ENAMEX> left on <TIMEX TYPE="DATE">May 3</TIMEX>.\n</TEXT>\n</DOC>\n',
};
