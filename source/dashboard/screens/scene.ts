// A scene is one frame as plain data. The panels draw it in a terminal, and `figure/` as an SVG.
import type { EntityChange } from '../../engine/entity-change.ts';
import type { EntityId } from '../../engine/ids.ts';
import type { Size } from '../../terminal/painter.ts';
import type { ColourOwner } from '../../timeline/colours.ts';
import type { LaneCell, Ruler } from '../../timeline/lanes.ts';

/** `cited` is a number that the note on screen speaks of. */
export type Tone = 'muted' | 'strong' | 'alert' | 'label' | 'cited';

/** A piece of text. With `job`, it is in that job's colour. */
export interface Span {
  readonly text: string;
  readonly tone?: Tone;
  readonly job?: EntityId;
}

export type Line = readonly Span[];

export interface Scene {
  readonly size: Size;
  /** The clock's speed in ms a second, or 0 while it stands. */
  readonly speed: number;
  /** The most frames that it may draw in a second. */
  readonly maxFrameRate: number;
  readonly hasQuit: boolean;
  readonly content: Dashboard | Notice;
}

export interface Notice {
  readonly kind: 'notice';
  readonly sentences: readonly string[];
}

export interface Dashboard {
  readonly kind: 'dashboard';
  readonly heading: Line;
  readonly clock: Line;
  readonly panels: readonly Panel[];
  /** A short message, which is set into the last border. */
  readonly footnote?: Line;
  readonly hints: Line;
}

export interface Panel {
  readonly title: string;
  readonly subtitle?: string;
  /** Stands at the right of the title. */
  readonly caption?: Line;
  /** Takes its place in a figure, which has other symbols. */
  readonly figureCaption?: Line;
  readonly rows: number;
  readonly body: Prose | Table | Timeline | Plots;
}

/** Text in one or more blocks, side by side. */
export interface Prose {
  readonly kind: 'prose';
  readonly blocks: readonly Block[];
}

export interface Block {
  /** Stands in the border above it. */
  readonly title?: string;
  /** Without one, it takes what the others leave. */
  readonly width?: number;
  readonly entries: readonly Entry[];
}

/** A row of text, with a label in the `indent` columns before it. */
export interface Entry {
  readonly label?: Line;
  readonly indent?: number;
  readonly text: Line;
}

export interface Table {
  readonly kind: 'table';
  /** The blank columns between two of the table's. */
  readonly gap: number;
  /** The first is that of the jobs' names. */
  readonly columns: readonly TableColumn[];
  readonly rows: readonly TableRow[];
}

export interface TableColumn {
  readonly title: string;
  readonly unit?: string;
  readonly width: number;
  readonly isFocused?: boolean;
  /** It says which job runs. */
  readonly isState?: boolean;
  /** A cell to each row, or else a gauge. */
  readonly cells: readonly string[];
  /** The rows whose cells are cited. */
  readonly cited?: readonly number[];
  readonly gauge?: Gauge;
}

export interface TableRow {
  /** The job whose colour it has. */
  readonly job?: EntityId;
  /** `▶` or the sign of a job's state. */
  readonly sign?: string;
  /** The lines of the tree, before its name. */
  readonly guide?: string;
  readonly isRunning?: boolean;
  readonly isSelected?: boolean;
  readonly isFaded?: boolean;
}

/** A column of bars on one scale. */
export interface Gauge {
  readonly kind: 'counter' | 'deadline' | 'tickets' | 'share';
  readonly low: number;
  readonly high: number;
  /** What its bars are, if no column beside it says so. */
  readonly heading?: string;
  /** Whether its labels have room only for their last digits. */
  readonly isElided?: boolean;
  /** The value that its heading points at. */
  readonly pointer?: { readonly value: number; readonly label: string };
  readonly rows: readonly GaugeRow[];
}

/** A bar, the line of all tickets, words, or a row of a group's own gauge: with none, that gauge's number line. */
export type GaugeRow = Bar | { readonly holders: Holders } | { readonly words: string } | Inner;

export interface Inner {
  readonly inner: Gauge;
  readonly row?: GaugeRow;
}

export interface Bar {
  readonly job: EntityId;
  readonly from: number;
  readonly to: number;
  /** The value that it is measured against. */
  readonly mark?: number;
  /** Not eligible; or under a lottery, not the winner. */
  readonly isPassedOver?: boolean;
}

/** The job that holds each column, if any does. */
export type Holders = readonly ({ readonly id: ColourOwner; readonly name: string } | undefined)[];

export interface Flag {
  readonly at: number;
  readonly kind: EntityChange['kind'];
  readonly job: EntityId;
  readonly name: string;
}

export interface Timeline {
  readonly kind: 'timeline';
  /** The columns before the first of the ruler's. */
  readonly gutter: number;
  readonly ruler: Ruler;
  readonly lanes: readonly (Lane | Strip)[];
  /** The present, if the lanes go on past it. It has a row above them. */
  readonly cursor?: number;
  readonly flags: readonly Flag[];
}

/** What one job did. */
export interface Lane {
  readonly label: Line;
  readonly job: ColourOwner;
  readonly cells: readonly LaneCell[];
}

/** Who had the CPU. A partial strip is of some jobs only, so a gap in it is not idle time. */
export interface Strip {
  readonly label: Line;
  readonly holders: Holders;
  readonly isPartial?: boolean;
}

export interface Plots {
  readonly kind: 'plots';
  /** How many charts stand side by side. */
  readonly across: number;
  readonly charts: readonly Chart[];
}

export interface Chart {
  readonly title?: Line;
  readonly gutter: number;
  readonly ruler: Ruler;
  /** The rows of the lines alone. */
  readonly rows: number;
  readonly range: Range;
  readonly series: readonly Series[];
  readonly hasAxis: boolean;
  readonly flags?: readonly Flag[];
  /** An instant to rule off. */
  readonly event?: number;
}

export interface Range {
  readonly low: number;
  readonly high: number;
  /** The distance between round values. */
  readonly unit: number;
  /** To keep labels short, a value is `base + factor × label`. */
  readonly base: number;
  readonly factor: number;
}

export interface Series {
  readonly job: EntityId;
  readonly name: string;
  /** One value to a column; undefined where there is none. */
  readonly values: readonly (number | undefined)[];
}
