// All that loads lazily starts here: it makes the services, and holds the command table.
import * as vscode from 'vscode';
import { correctionLinks, startAnnotation } from './annotation';
import { AnnotatedDocuments } from './annotation/annotated-documents';
import { LabelFiles } from './annotation/labels/label-files';
import { LearnedLayers, tagSetLayer } from './annotation/learned-layers';
import { spanSection } from './annotation/links/hover';
import { ReviewTexts } from './annotation/review-files';
import { syntaxSection } from './annotation/syntax/hover';
import { Workspace } from './project/workspace';
import { corpusSourceOf, startCorpusFiles } from './corpus';
import { Cutters } from './documents/cutters';
import { textOf } from './documents/document-text';
import { Documents } from './documents/documents';
import { ProseSource } from '../open-text/prose-source';
import { chooseTextLayout, TextLayouts } from './documents/text-layouts';
import { Engine } from '../workers/engine';
import type { StartThread } from '../workers/protocol';
import type { Feature } from './feature';
import { marginalsLink, startInspector } from './inspector';
import type { JobRunner } from '../jobs/protocol';
import { ForeignTexts } from './documents/foreign-texts';
import { Layers } from './layers/layers';
import { readWanted, typesModelIn } from './layers/model-files';
import { ModelLayers } from './layers/model-layers';
import { RenamedModels } from './layers/renamed-models';
import { selectModelsForPath } from './layers/select-for-path';
import { selectModel } from './layers/select-model';
import { startReports } from './report';
import { openSample } from './samples/open-sample';
import { startSearch } from './search';
import type { Services } from './services';
import { changeSetting, setting } from './settings';
import type { Features, Shell } from './shell';
import { filterTags } from './tags/filter-tags';
import { TagHover } from './tags/hover';
import { labelHints } from './tags/label-hints';
import { nextLabelMode } from './tags/label-mode';
import { Decorator } from './tags/decorator';
import { tagAsEnglish, tagDocument } from './tags/tag-document';
import { trainModel } from './training/train-model';
import { Messages } from './ui/messages';

export function startFeatures(shell: Shell, jobs: JobRunner, startThread: StartThread): Features {
  const { subscriptions, extensionUri } = shell.context;
  const messages = new Messages();
  const startEngine = (work: string) =>
    new Engine({
      startThread,
      read: (wanted) => readWanted(wanted, extensionUri),
      onRestart(cause) {
        const message = `Marginalia’s worker for ${work} stopped (${cause}) and has been restarted. Nothing was lost.`;
        messages.warn(message, messages.showLog);
      },
    });
  const [engine, learningEngine] = [startEngine('tagging'), startEngine('learning')];
  const workspace = new Workspace(messages);
  const labelFiles = new LabelFiles(workspace);
  const layouts = new TextLayouts(shell.tagSwitch);
  const renamed = new RenamedModels(shell.context);
  const modelHost = { extensionUri, engine, settings: shell.modelSettings, renamed };
  const models = new ModelLayers(modelHost, messages, workspace.project, (id) => {
    // They start while the store is being read.
    learningEngine.prepare();
    engine.prepare();
    return tagSetLayer(workspace, id);
  });
  const types = { source: typesModelIn(extensionUri) };
  const learned = new LearnedLayers(
    workspace,
    labelFiles,
    models,
    learningEngine,
    () => startEngine('large tag sets'),
    types,
    messages,
  );
  const foreign = new ForeignTexts((document) => {
    const syntax = layouts.syntaxOf(document);
    return corpusSourceOf(document) ?? (syntax && new ProseSource(textOf(document), syntax));
  });
  const layers = new Layers(learned, models, workspace, foreign);
  const cutters = new Cutters(layers, models);
  const annotated: AnnotatedDocuments = new AnnotatedDocuments(
    workspace,
    cutters,
    (document) => documents.get(document),
    messages,
  );
  const documents = new Documents(engine, {
    followEdit: (event) => annotated.followEdit(event),
    of(document) {
      const syntax = layouts.syntaxOf(document);
      const prose = () =>
        syntax &&
        annotated.wrap(document, new ProseSource(textOf(document), syntax, cutters.of(document)));
      return corpusSourceOf(document) ?? prose();
    },
  });
  const services: Services = {
    ...shell,
    messages,
    models,
    layers,
    documents,
    annotated,
    cutters,
    workspace,
    project: workspace.project,
    engine,
    jobs,
  };
  const decorator = new Decorator(services);
  const texts = new ReviewTexts(workspace, annotated, layouts);
  const annotating = {
    ...services,
    learned,
    learningEngine,
    labelFiles,
    texts,
    layouts,
  };
  const hover = new TagHover(services, [correctionLinks, marginalsLink], {
    above: spanSection(annotating),
    below: syntaxSection(services),
  });
  subscriptions.push(
    vscode.languages.registerHoverProvider('*', hover),
    vscode.languages.registerInlayHintsProvider('*', labelHints(decorator, hover)),
    layers.onDidChange(() => {
      engine.keepOnly(layers.layers.map(({ model }) => model));
      learningEngine.keepOnly([
        types,
        ...[...layers.layers, ...models.layers].map(({ model }) => model),
      ]);
    }),
    layouts.onDidChange((document) => documents.forget(document)),
    layouts.onDidChange((document) => foreign.outdate(document)),
    cutters.onDidChange((document) => documents.forget(document)),
    texts,
    cutters,
    foreign,
    layouts,
    labelFiles,
    decorator,
    documents,
    annotated,
    layers,
    learned,
    models,
    workspace,
    engine,
    learningEngine,
    messages,
  );

  const reports = startReports(services);
  const annotation = startAnnotation(annotating);
  const features: Feature[] = [
    {
      commands: {
        'marginalia.tagDocument': (uri) => tagDocument(services, decorator, uri),
        'marginalia.trainModel': (...files) => trainModel(services, files),
        'marginalia.selectModel': (model) => selectModel(services, model),
        'marginalia.selectModelsForPath': (uri) => selectModelsForPath(services, uri),
        'marginalia.tagAsEnglish': () => tagAsEnglish(services),
        'marginalia.openSample': (id) => openSample(services, id),
        'marginalia.chooseTextLayout': () => chooseTextLayout(layouts, messages),
        'marginalia.filterTags': () => filterTags(services),
        'marginalia.nextLabelMode': (mode) => {
          const document = vscode.window.activeTextEditor?.document;
          return nextLabelMode(document && decorator.paintingOf(document)?.labelMode, mode);
        },
        'marginalia.toggleLabels': () => changeSetting('labels', !setting('labels')),
      },
    },
    startInspector(services),
    startCorpusFiles(services),
    startSearch(services),
    reports,
    annotation,
  ];
  const commands = new Map(features.flatMap((feature) => Object.entries(feature.commands)));
  const panels = new Map(features.flatMap((feature) => Object.entries(feature.panels ?? {})));

  return {
    async runCommand(id, args) {
      try {
        return await commands.get(id)!(...args);
      } catch (error) {
        messages.fail(error);
        return undefined;
      }
    },
    flush: () => annotation.flush(),
    rowsOf: (view) => annotation.rowsOf(view),
    restorePanel: (panel) => panels.get(panel.viewType)?.(panel),
    showModelFile: (uri, panel) => reports.showModelFile(uri, panel),
  };
}
