export const MODEL_EXTENSION = '.marginalia';

/** The models in media/models; the first is the default. */
export const BUNDLED_MODELS = ['en-upos', 'en-xpos', 'en-ner'] as const;
