// The entry of the lazily loaded bundle: makes the services, and holds the command table.
import * as vscode from 'vscode';
import { syntaxOfLanguage } from '../text/prose';
import { corpusSourceOf, startCorpusFiles } from './corpus';
import { textOf } from './documents/document-text';
import { Documents, type SourceFactory } from './documents/documents';
import { ProseSource } from './documents/prose-source';
import type { Feature } from './feature';
import { marginalsLink, startInspector } from './inspector';
import type { JobRunner } from './jobs/protocol';
import { Layers } from './layers/layers';
import { ModelLayers } from './layers/model-layers';
import { selectModel } from './layers/select-model';
import { startReports } from './report';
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

const sourceOf: SourceFactory = (document) => {
  const syntax = syntaxOfLanguage(document.languageId);
  return corpusSourceOf(document) ?? (syntax && new ProseSource(textOf(document), syntax));
};

export function startFeatures(shell: Shell, jobs: JobRunner): Features {
  const { subscriptions, extensionUri } = shell.context;
  const messages = new Messages();
  const models = new ModelLayers(extensionUri, messages);
  const layers = new Layers([models]);
  const documents = new Documents(sourceOf);
  const services: Services = { ...shell, messages, models, layers, documents, jobs };
  const painter = new Painter(services);
  const hover = new TagHover(services, [marginalsLink]);
  subscriptions.push(
    vscode.languages.registerHoverProvider('*', hover),
    vscode.languages.registerInlayHintsProvider('*', labelHints(painter, hover)),
    painter,
    documents,
    layers,
    models,
    messages,
  );

  const reports = startReports(services);
  const features: Feature[] = [
    {
      commands: {
        'marginalia.tagDocument': (uri) => tagDocument(services, painter, uri),
        'marginalia.trainModel': (...files) => trainModel(services, files),
        'marginalia.selectModel': (model) => selectModel(services, model),
        'marginalia.filterTags': () => filterTags(services),
        'marginalia.toggleLabels': () => changeSetting('labels', !setting('labels')),
      },
    },
    startInspector(services),
    startCorpusFiles(services),
    reports,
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
    restorePanel: (panel) => panels.get(panel.viewType)?.(panel),
    showModelFile: (uri, panel) => reports.showModelFile(uri, panel),
  };
}
