import { isPlaceable, type Place } from '@redress/forms';
import { isStored, reservedFields, type JoinMember } from '@redress/model';
import { useSchema } from '../../../server/definitions.js';
import { focusProperties, placeAfter } from '../canvas/arrangement.js';
import { Offered, PaletteGroup, PaletteItem, SectionItem, UnplacedFields } from '../canvas/workbench.js';
import { isFreeId } from '../design/design.js';
import { kindOf } from '../field-kinds.js';
import type { FormDesigning } from './form-designing.js';
import {
  assigneeGroupBlueprint,
  dataBlueprints,
  layoutBlueprints,
  memberBlueprint,
  withPlacedField,
  type Blueprint,
} from './new-fields.js';

function NewFieldItem({ on, blueprint }: { on: FormDesigning; blueprint: Blueprint }) {
  const add = (place?: Place) => {
    const [design, field] = withPlacedField(on.design, on.viewId, blueprint, (cell) => place ?? placeAfter(on, cell));
    on.change(() => design);
    on.select(field.id);
    focusProperties();
  };
  const { name, origin, icon = kindOf(blueprint).icon } = blueprint;
  return <PaletteItem id={`new ${origin?.member ?? ''} ${name}`} label={name} icon={icon} onAdd={add} />;
}

const itemsFor = (on: FormDesigning) => (blueprint: Blueprint) => (
  <NewFieldItem key={blueprint.name} on={on} blueprint={blueprint} />
);

function MemberFields({ on, member, name }: { on: FormDesigning; member: JoinMember; name: string }) {
  const taken = on.schema.fields.flatMap(({ origin }) => (origin?.member === member ? origin.fieldId : []));
  const fields = (useSchema(name).data?.fields ?? []).filter((it) => isStored(it) && !taken.includes(it.id));
  return (
    <Offered title={`From ${name}`} items={fields.map((field) => memberBlueprint(member, field))}>
      {itemsFor(on)}
    </Offered>
  );
}

export function Palette({ on }: { on: FormDesigning }) {
  const { shape } = on.schema.definition;
  const lacksGroups = shape.kind === 'regular' && isFreeId(on.design, reservedFields.assigneeGroup);
  return (
    <>
      <UnplacedFields on={on} title="Not on this view" fields={on.design.fields.filter(isPlaceable)} />
      {shape.kind === 'join' && <MemberFields on={on} member="primary" name={shape.primary} />}
      {shape.kind === 'join' && <MemberFields on={on} member="secondary" name={shape.secondary} />}
      <PaletteGroup title={shape.kind === 'regular' ? 'New field' : 'New display-only field'}>
        {[...dataBlueprints, ...(lacksGroups ? [assigneeGroupBlueprint] : [])].map(itemsFor(on))}
      </PaletteGroup>
      <PaletteGroup title="Layout">
        <SectionItem on={on} />
        {layoutBlueprints.map(itemsFor(on))}
      </PaletteGroup>
    </>
  );
}
