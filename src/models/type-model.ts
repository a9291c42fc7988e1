import { UsageError } from '../base/problem';
import type { Model } from './model';
import { openModel } from './open';
import { isOpaque, type NamedType, typeModelOf } from './zero-shot/types';

/** For types that someone has asked for, so each must say what it is. `source` is the model `en-types`. */
export function openTypeModel(source: Model, types: readonly NamedType[]): Model {
  const opaque = types.find((type) => isOpaque(type, source));
  const model = opaque ? undefined : typeModelOf(source, types);
  if (model) return openModel(model.info, model.parameters, source.encoder);
  const label = opaque?.label ?? 'X1';
  throw new UsageError(
    `The type "${opaque?.label ?? ''}" does not say what it is. Give it a meaning in English, as in ${label}=disease.`,
  );
}
