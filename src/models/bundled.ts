export const MODEL_EXTENSION = '.marginalia';
export const ENCODER_EXTENSION = '.encoder';

/** The models without an encoder. The first is the default of the command line and the library. */
export const FAST_MODELS = ['en-upos', 'en-xpos', 'en-ner'] as const;
export const ENCODER_MODELS = ['en-upos-accurate', 'en-xpos-accurate', 'en-entities'] as const;
/** Each is the one before it, from `en-upos-accurate` on, with one more part. */
export const PARSING_MODELS = ['en-syntax', 'en-roles'] as const;
/** The models in media/models. */
export const BUNDLED_MODELS = [...FAST_MODELS, ...ENCODER_MODELS, ...PARSING_MODELS] as const;

/** Knows what the names of types mean. It tags nothing by itself. */
export const TYPES_MODEL = 'en-types';

/**
 * The encoders in media/models; the first is the one that new models get. Users' models name them
 * by checksum, so a released one is never changed or removed: new weights get a new name.
 */
export const BUNDLED_ENCODERS = ['en-minilm-1'] as const;
/** The encoder name that asks for no encoder. */
export const NO_ENCODER = 'none';
/** An encoder on Hugging Face that messages suggest. It is never downloaded unasked. */
export const MULTILINGUAL_ENCODER = 'sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2';
