// All that loads lazily starts here: it makes the services, and holds the command table.
import * as vscode from 'vscode';
import type { Sha256 } from '../models/file/layout';
import { syntaxOfLanguage } from '../text/prose';
import { correctionLinks, startAnnotation } from './annotation';
import { AnnotatedDocuments } from './annotation/annotated-documents';
import { Learner, tagSetLayer } from './annotation/learner';
import { Stores } from './annotation/stores';
import { corpusSourceOf, startCorpusFiles } from './corpus';
import { textOf } from './documents/document-text';
import { Documents } from './documents/documents';
import { ProseSource } from './documents/prose-source';
import type { Feature } from './feature';
import { marginalsLink, startInspector } from './inspector';
import type { JobRunner } from './jobs/protocol';
import { Layers } from './layers/layers';
import { ModelLayers } from './layers/model-layers';
import { selectModel } from './layers/select-model';
import { startReports } from './report';
import { openSample } from './samples/open-sample';
import type { Services } from './services';
import { changeSetting, setting } from './settings';
import type { Features, Shell } from './shell';
import { filterTags } from './tags/filter-tags';
import { TagHover } from './tags/hover';
import { labelHints } from './tags/label-hints';
import { Painter } from './tags/painter';
import { tagDocument } from './tags/tag-document';
import { trainModel } from './training/train-model';
import { Messages } from './ui/messages';

export function startFeatures(shell: Shell, jobs: JobRunner, sha256?: Sha256): Features {
  const { subscriptions, extensionUri } = shell.context;
  const messages = new Messages();
  const stores = new Stores(jobs, messages);
  const models = new ModelLayers({ extensionUri, sha256 }, messages, (id) =>
    tagSetLayer(stores, id),
  );
  const learner = new Learner(stores, models, jobs, messages);
  const layers = new Layers([learner]);
  // Made first, so that annotations have followed an edit before anyone asks for them.
  const annotated = new AnnotatedDocuments(stores);
  const documents = new Documents((document) => {
    const syntax = syntaxOfLanguage(document.languageId);
    const prose = () =>
      syntax && annotated.wrap(document, new ProseSource(textOf(document), syntax));
    return corpusSourceOf(document) ?? prose();
  });
  const services: Services = { ...shell, messages, models, layers, documents, stores, jobs };
  const painter = new Painter(services);
  const hover = new TagHover(services, [correctionLinks, marginalsLink]);
  subscriptions.push(
    vscode.languages.registerHoverProvider('*', hover),
    vscode.languages.registerInlayHintsProvider('*', labelHints(painter, hover)),
    painter,
    documents,
    annotated,
    layers,
    learner,
    models,
    stores,
    messages,
  );

  const reports = startReports(services);
  const annotation = startAnnotation({ ...services, annotated, learner });
  const features: Feature[] = [
    {
      commands: {
        'marginalia.tagDocument': (uri) => tagDocument(services, painter, uri),
        'marginalia.trainModel': (...files) => trainModel(services, files),
        'marginalia.selectModel': (model) => selectModel(services, model),
        'marginalia.openSample': (id) => openSample(services, id),
        'marginalia.filterTags': () => filterTags(services),
        'marginalia.toggleLabels': () => changeSetting('labels', !setting('labels')),
      },
    },
    startInspector(services),
    startCorpusFiles(services),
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
    rowsOf: (view) => annotation.rowsOf(view),
    restorePanel: (panel) => panels.get(panel.viewType)?.(panel),
    showModelFile: (uri, panel) => reports.showModelFile(uri, panel),
  };
}
