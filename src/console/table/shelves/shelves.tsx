/** Where the user says what the table shows: its rows, columns, measures and filters. */
import { useRef, useState } from 'preact/hooks';
import { fieldIn, type Catalog } from '../../pivot/catalog.js';
import { withField, withFilter, withMeasures, withoutField } from '../../pivot/edits.js';
import type { Layout, Side } from '../../pivot/layout.js';
import { FUNCTIONS, measureIn, offeredMeasures } from '../../pivot/measures.js';
import type { Edit } from '../../pivot/use-pivot.js';
import { Select } from '../../widgets/select.js';
import { FilterEditor } from './filter-editor.js';
import { FilterText } from './filter-text.js';
import { Menu } from './menu.js';
import { Picker } from './picker.js';
import { Pill, Shelf, type Action } from './pill.js';

interface ShelvesProps {
  layout: Layout;
  catalog: Catalog;
  edit: Edit;
}

export function Shelves(props: ShelvesProps) {
  const dragged = useRef<string | undefined>(undefined);
  return (
    <div class="shelves">
      <AxisShelf side="rows" dragged={dragged} {...props} />
      <AxisShelf side="columns" dragged={dragged} {...props} />
      <MeasureShelf {...props} />
      <FilterShelf {...props} />
    </div>
  );
}

function AxisShelf(props: ShelvesProps & { side: Side; dragged: { current?: string } }) {
  const { layout, catalog, edit, side, dragged } = props;
  const { fields } = layout[side];
  const other = side === 'rows' ? 'columns' : 'rows';
  const put = (id: string, to: Side, place?: number) =>
    edit((own) => withField(own, to, id, place));
  const dropAt = (place?: number) => () => dragged.current && put(dragged.current, side, place);
  const movesOf = (id: string, i: number): Action[] => [
    [`Move to ${other}`, () => put(id, other)],
    i > 0 && ['Move earlier', () => put(id, side, i - 1)],
    i < fields.length - 1 && ['Move later', () => put(id, side, i + 1)],
  ];
  return (
    <Shelf title={side === 'rows' ? 'Rows' : 'Columns'} onDrop={dropAt()}>
      {fields.map((id, i) => (
        <Pill
          key={id}
          name={fieldIn(catalog, id).title}
          actions={movesOf(id, i)}
          onRemove={() => edit((own) => withoutField(own, id))}
          onDrag={(isDragged) => (dragged.current = isDragged ? id : undefined)}
          onDrop={dropAt(i)}
        />
      ))}
      <Menu label={`Add to ${side}`}>
        {(close) => (
          <Picker
            label="Find a level or column"
            choices={catalog.fields.filter(({ id }) => !fields.includes(id))}
            onPick={(id) => (close(), put(id, side))}
          />
        )}
      </Menu>
    </Shelf>
  );
}

function MeasureShelf({ layout: { measures }, catalog, edit }: ShelvesProps) {
  const [call, setCall] = useState('sum');
  const set = (ids: string[]) => edit((own) => withMeasures(own, ids));
  const moved = (i: number, to: number) => measures.toSpliced(i, 1).toSpliced(to, 0, measures[i]);
  return (
    <Shelf title="Measures">
      {measures.map((id, i) => (
        <Pill
          key={id}
          name={measureIn(catalog, id).title}
          look="measure"
          actions={[
            ['Show only this', () => set([id])],
            i > 0 && ['Move earlier', () => set(moved(i, i - 1))],
            i < measures.length - 1 && ['Move later', () => set(moved(i, i + 1))],
          ]}
          onRemove={() => set(measures.toSpliced(i, 1))}
        />
      ))}
      <Menu label="Add a measure">
        {(close) => (
          <Picker
            label="Find a measure"
            choices={offeredMeasures(catalog, call).filter(({ id }) => !measures.includes(id))}
            onPick={(id) => (close(), set([...measures, id]))}
          >
            <Select
              label="Function"
              value={call}
              options={Object.entries(FUNCTIONS)}
              onChange={setCall}
            />
          </Picker>
        )}
      </Menu>
    </Shelf>
  );
}

function FilterShelf(props: ShelvesProps) {
  const { layout, catalog, edit } = props;
  return (
    <Shelf title="Filters">
      {Object.entries(layout.where).map(([id, condition]) => {
        const field = fieldIn(catalog, id);
        return (
          <Pill
            key={id}
            name={`filter on ${field.title}`}
            look="filter"
            text={<FilterText {...{ field, condition }} />}
            onRemove={() => edit((own) => withFilter(own, id))}
          >
            {(close) => <FilterEditor {...{ ...props, field, close }} />}
          </Pill>
        );
      })}
      <Menu label="Add a filter">{(close) => <NewFilter {...{ ...props, close }} />}</Menu>
    </Shelf>
  );
}

function NewFilter(props: ShelvesProps & { close: () => void }) {
  const { catalog } = props;
  const [id, setId] = useState<string | undefined>(undefined);
  if (id !== undefined) return <FilterEditor {...props} field={fieldIn(catalog, id)} />;
  return <Picker label="Find a level or column" choices={catalog.fields} onPick={setId} />;
}
