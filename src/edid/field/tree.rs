//! The model as a tree of labelled fields, each with the bytes that hold it.

use super::{Impact, Json, JsonMap, Observer, Step, TYPE_KEY, Value, Whole, Writer, path_text};

/// The endings of field names that are units, longest first where one ends in another.
const UNITS: [(&str, &str); 24] = [
    ("_khz", "kHz"),
    ("_mhz", "MHz"),
    ("_hz", "Hz"),
    ("_mm", "mm"),
    ("_cm", "cm"),
    ("_ms", "ms"),
    ("_us", "us"),
    ("_nits", "cd/m2"),
    ("_kbps", "kbit/s"),
    ("_mbps", "Mbit/s"),
    ("_gbps", "Gbit/s"),
    ("_percent", "%"),
    ("_px", "px"),
    ("_lines", "lines"),
    ("_bytes", "bytes"),
    ("_degrees", "degrees"),
    ("_kib", "KiB"),
    ("_v", "V"),
    ("_mv", "mV"),
    ("_ma", "mA"),
    ("_w", "W"),
    ("_g", "g"),
    ("_celsius", "°C"),
    ("_hours", "hours"),
];

/// A key of a description or a panel file without its unit, and that unit.
pub(crate) fn split_unit(key: &str) -> (&str, Option<&'static str>) {
    let split =
        |(ending, unit): &(&str, &'static str)| Some((key.strip_suffix(ending)?, Some(*unit)));
    UNITS.iter().find_map(split).unwrap_or((key, None))
}

/// A field of an EDID, or a group of them. It is a copy: changing it does not change the EDID.
///
/// ```
/// let found = panelscope::document::single("panel:B140XW02-V4".as_ref())?;
/// let fields = found.require_edid()?.1.fields();
/// let clock = fields.find("base.descriptors[0].pixel_clock_khz").unwrap();
/// assert_eq!((&clock.offsets[..], clock.unit()), (&[0x36, 0x37][..], Some("kHz")));
/// # Ok::<(), panelscope::document::InputError>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Field {
    /// Its place in the description, such as `base.descriptors[0].h_sync`.
    pub path: String,
    /// The last name in the path.
    pub key: &'static str,
    /// Its place in its list, if it is an entry.
    pub index: Option<usize>,
    /// What people call it. Empty for a plain entry of a list.
    pub label: &'static str,
    /// Its value as the description has it; `Null` if it is left out or computed. Of a group this
    /// is only the empty list or object, and [`Field::json`] has the rest.
    pub value: Json,
    /// Its `type` in the description, if it can be of several.
    pub variant: Option<&'static str>,
    /// Whether people know its number in hex.
    pub in_hex: bool,
    /// What a change to it bears on. Of a group, the weightiest that is in it, unless the group
    /// is a vendor's data, which sources do not act on.
    pub impact: Impact,
    /// The bytes that hold any of its bits, ascending.
    pub offsets: Vec<usize>,
    /// The fields inside it.
    pub children: Vec<Field>,
    /// Whether it rests on a byte that was not read.
    pub(crate) is_unread: bool,
}

impl Field {
    /// The unit that the field's name ends in.
    pub fn unit(&self) -> Option<&'static str> {
        split_unit(self.key).1
    }

    /// Its whole value.
    pub fn json(&self) -> Json {
        match &self.value {
            whole if self.children.is_empty() => whole.clone(),
            Json::Array(_) => self.children.iter().map(Self::json).collect(),
            _ => {
                let stored = self.children.iter().filter(|field| !field.value.is_null());
                let variant = self.variant.map(|variant| (TYPE_KEY, variant.into()));
                variant.into_iter().chain(stored.map(|field| (field.key, field.json()))).collect()
            }
        }
    }

    /// Whether the field tells one unit from another of the same model.
    pub(crate) fn is_serial(&self) -> bool {
        matches!(self.key, "serial_number" | "serial_text" | "container_id")
            || self.children.iter().any(|field| field.key == "serial_text")
    }

    /// Whether the field is part of the date of manufacture.
    pub(crate) fn is_date(&self) -> bool {
        matches!(self.key, "week" | "year")
    }

    /// The field inside this one that has `path`.
    pub fn find(&self, path: &str) -> Option<&Self> {
        self.walk().find(|field| field.path == path)
    }

    /// This field and all inside it, parents first.
    pub fn walk(&self) -> Box<dyn Iterator<Item = &Self> + '_> {
        Box::new(std::iter::once(self).chain(self.children.iter().flat_map(Self::walk)))
    }
}

struct Builder {
    /// Outermost first.
    open: Vec<Field>,
    announced: Option<Impact>,
}

impl Observer for Builder {
    fn announce_impact(&mut self, impact: Impact) {
        self.announced = Some(impact);
    }

    fn enter(&mut self, label: &'static str) {
        let inherited = self.open.last().map(|parent| parent.impact);
        let impact = self.announced.take().or(inherited).unwrap_or_default();
        self.open.push(Field { label: label.trim_ascii(), impact, ..Field::default() });
    }

    fn name_variant(&mut self, key: &'static str, label: &'static str) {
        let Some(field) = self.open.last_mut() else { return };
        field.variant = Some(key);
        if let Some(impact) = self.announced.take() {
            field.impact = impact;
            // A DisplayID block's revision is written before its kind is known.
            field.children.iter_mut().for_each(|earlier| earlier.impact = impact);
        }
        // A field that has a label keeps it; its variant shows as its value.
        if field.label.is_empty() {
            field.label = label;
        }
    }

    fn show_in_hex(&mut self) {
        if let Some(field) = self.open.last_mut() {
            field.in_hex = true;
        }
    }

    fn touch(&mut self, offset: usize) {
        if let Some(field) = self.open.last_mut() {
            field.offsets.push(offset);
        }
    }

    fn leave(&mut self, path: &[Step], value: &dyn Value) {
        let (Some(mut field), Some(parent)) = (self.open.pop(), self.open.last_mut()) else {
            return;
        };
        field.path = path_text(path);
        if let [.., Step::Index(index)] = path {
            field.index = Some(*index);
        }
        field.key = path.iter().rev().find_map(Step::key).unwrap_or_default();
        if field.impact != Impact::Identity {
            field.impact = field.children.iter().map(|it| it.impact).fold(field.impact, Ord::min);
        }
        field.offsets.sort_unstable();
        field.offsets.dedup();
        if field.children.is_empty() {
            field.value = value.described().to_json();
        }
        if parent.children.is_empty() {
            let is_entry = field.index.is_some();
            parent.value = if is_entry { Json::Array(Vec::new()) } else { JsonMap::new().into() };
        }
        parent.offsets.extend(&field.offsets);
        parent.children.push(field);
    }
}

/// The fields of `model`, which was parsed from `bytes`.
pub(crate) fn tree(model: &impl Whole, bytes: &[u8]) -> Field {
    let mut builder = Builder { open: vec![Field::default()], announced: None };
    let written = model.write(&mut Writer::observed(&mut builder, bytes));
    debug_assert_eq!(written, Ok(()), "what was read can be written");
    let root = builder.open.swap_remove(0);
    debug_assert_eq!(root.json(), model.to_json(), "every stored fact is a field");
    root
}
