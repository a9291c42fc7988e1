// A role labeller among the parameters of its model: the setting `roles`, and the arrays `roles.*`.
import * as v from 'valibot';
import { once } from '../../base/memo';
import type { Encoder } from '../../encoder/encoder';
import { arrayOf, expectIntact, type Parameters, type Part, settingsOf } from '../parameters';
import { RoleLabeller } from './labeller';
import { type KnownFeatures, RoleNetwork, RolesSchema, type RolesSettings } from './network';

export interface LearnedRoles {
  settings: RolesSettings;
  network: RoleNetwork;
  known: KnownFeatures;
}

export const storeRoles = ({ settings, network, known }: LearnedRoles): Part => ({
  settings: { roles: settings },
  arrays: {
    ...network.weights.stored('roles'),
    'roles.words': known.words,
    'roles.places': known.places,
  },
});

/** A model's role labeller, which is opened when it is first needed. */
export function roleLabellerOf(
  parameters: Parameters,
  encoder?: Encoder,
): (() => RoleLabeller) | undefined {
  if (parameters.settings.roles === undefined) return undefined;
  return once(() => {
    const { roles } = settingsOf(parameters, v.object({ roles: RolesSchema }));
    expectIntact([0, encoder?.vectorSize].includes(roles.shape.inputs), 'roles');
    const network = new RoleNetwork(roles, {
      words: arrayOf(parameters, 'roles.words', 'i32'),
      places: arrayOf(parameters, 'roles.places', 'i32'),
    });
    network.weights.restore('roles', parameters);
    return new RoleLabeller(roles, network, encoder);
  });
}
