//! From units of one pattern to groups, each with its changes from the reference.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap};

use serde_json::json;

use super::specimen::{Pattern, Sample};
use super::{Batch, Date, Group, LotError, Order, Unit, UnitVerdict, tolerance};
use crate::check::{Baseline, Scope};
use crate::diff::{self, Change, Ignore, Impact, ignore};
use crate::document::{Document, InputError};
use crate::edid::{Edid, Field, Summary};

/// Units that agree, and the one that stands for them.
struct Candidate<'a> {
    pattern: &'a Pattern,
    sample: &'a Sample,
    head: usize,
    members: Vec<usize>,
}

/// The name of the reference, and the groups, largest first. Each sound unit gets its verdict.
pub(super) fn form(
    order: &Order,
    golden: Option<&(Pattern, Sample)>,
    batches: &[(Pattern, Batch)],
    units: &mut [Unit],
    baseline: &mut Baseline,
) -> Result<(Option<String>, Vec<Group>), LotError> {
    let (name, pattern, sample) = match order.golden.as_ref().zip(golden) {
        Some((document, (pattern, sample))) => (document.name(), pattern, sample),
        None => match candidates(batches, None).min_by_key(|it| Reverse(it.members.len())) {
            Some(largest) => (units[largest.head].name(), largest.pattern, largest.sample),
            None => return Ok((None, Vec::new())),
        },
    };
    let reference = Reference::new(order, parsed(sample, &name)?);
    let of_model = batches.iter().filter(|(own, _)| own.is_same_model(pattern));
    reference.check_paths(of_model.map(|(_, batch)| &batch.samples[0]))?;

    let (mut formed, mut by_changes) = (Vec::<(Group, Vec<usize>)>::new(), HashMap::new());
    for candidate in candidates(batches, Some(sample)) {
        let head = &units[candidate.head];
        let edid = parsed(candidate.sample, &head.source)?;
        if !candidate.pattern.is_same_model(pattern) {
            formed.push((reference.stranger(&edid), candidate.members));
            continue;
        }
        // Two patterns may differ in only what is ignored, as where one has no serial descriptor.
        let changes = reference.changes(&edid);
        let key = json!(Vec::from_iter(changes.iter().map(|it| (&it.path, &it.old, &it.new))));
        let index = *by_changes.entry(key).or_insert(formed.len());
        match formed.get_mut(index) {
            Some((_, members)) => members.extend(candidate.members),
            None => formed.push((reference.revision(head, edid, changes)?, candidate.members)),
        }
    }
    formed.sort_by_key(|(group, members)| (Reverse(members.len()), group.verdict));

    let settled = formed.into_iter().enumerate().map(|(index, (mut group, members))| {
        group.leave_out_accepted(order, baseline);
        for member in &members {
            let unit = &mut units[*member];
            (unit.verdict, unit.group) = (group.verdict, Some(index));
            unit.passed &= group.changes.is_empty();
        }
        let dates = Date::span(members.iter().map(|member| &units[*member]));
        Group { count: members.len(), dates, ..group }
    });
    Ok((Some(name), settled.collect()))
}

fn candidates<'a>(
    batches: &'a [(Pattern, Batch)],
    reference: Option<&Sample>,
) -> impl Iterator<Item = Candidate<'a>> {
    batches.iter().flat_map(move |(pattern, Batch { members, samples })| {
        if let [sample] = &samples[..] {
            return vec![Candidate { pattern, sample, head: members[0], members: members.clone() }];
        }
        let clusters = tolerance::clusters(samples, reference).into_iter();
        Vec::from_iter(clusters.map(|cluster| Candidate {
            pattern,
            sample: &samples[cluster.head],
            head: members[cluster.head],
            members: cluster.members.iter().map(|index| members[*index]).collect(),
        }))
    })
}

fn parsed(sample: &Sample, source: &str) -> Result<Edid, InputError> {
    Edid::parse(&sample.edid).map_err(|error| InputError::new(source, error))
}

struct Reference<'a> {
    order: &'a Order,
    edid: Edid,
    fields: Field,
    summary: Summary,
    ignore: Vec<Ignore>,
}

impl<'a> Reference<'a> {
    fn new(order: &'a Order, edid: Edid) -> Self {
        let ignore = order.ignore.iter().cloned().chain([Ignore::Impact(Impact::Unit)]).collect();
        Self { order, fields: edid.fields(), summary: edid.summary(), edid, ignore }
    }

    /// Refuses a path that is most likely misspelt. One to ignore may be in any of the `revisions`.
    fn check_paths<'s>(&self, revisions: impl Iterator<Item = &'s Sample>) -> Result<(), LotError> {
        for tolerance in &self.order.tolerances {
            if !self.fields.walk().any(|it| it.value.is_number() && tolerance.covers(&it.path)) {
                return Err(LotError::NoNumber { path: tolerance.path.clone() });
            }
        }
        let own = ignore::check_exist(&self.ignore, || ignore::paths_in([&self.edid]));
        let all = || {
            let edids = revisions.flat_map(|sample| Edid::parse(&sample.edid));
            let paths = BTreeSet::from_iter(edids.flat_map(|edid| ignore::paths_in([&edid])));
            paths.into_iter().chain(ignore::paths_in([&self.edid])).collect()
        };
        Ok(own.or_else(|_| ignore::check_exist(&self.ignore, all))?)
    }

    fn changes(&self, edid: &Edid) -> Vec<Change> {
        let mut comparison = diff::fields::Comparison::new([&self.edid, edid], &self.ignore);
        comparison.compare(Some(&self.fields), Some(&edid.fields()));
        let mut changes = comparison.changes;
        // A wrong checksum gets this far only if the policy accepts it.
        changes.retain(|it| !self.order.tolerates(it) && !it.path.ends_with("_checksum"));
        changes.sort_by_key(|change| change.impact);
        changes
    }

    /// The group of the reference's model that `head` stands for.
    fn revision(&self, head: &Unit, edid: Edid, changes: Vec<Change>) -> Result<Group, InputError> {
        let Order { policy, panel, accepts_all, .. } = self.order;
        let verdict =
            if changes.is_empty() { UnitVerdict::Same } else { UnitVerdict::OtherRevision };
        let group = Group::new(verdict, &edid, edid.summary().model, changes);
        // A unit keeps only the findings that fail it, so the others are found again.
        let unit = Document::of_edid(&head.source, head.number, edid)?;
        let judgement = policy.judge_recording(
            &unit,
            panel.as_ref(),
            accepts_all.then(Baseline::default).as_mut(),
        )?;
        Ok(Group { panel: judgement.panel, findings: judgement.findings, ..group })
    }

    /// Two models differ nearly everywhere, so only their ids are compared.
    fn stranger(&self, edid: &Edid) -> Group {
        let (old, new) = (&self.summary, edid.base().summary());
        let ids = |it: &Summary| {
            [
                ("base.manufacturer", json!(it.manufacturer), None),
                (
                    "base.product_code",
                    json!(it.product_code),
                    Some(format!("0x{:04X}", it.product_code)),
                ),
            ]
        };
        let differing = ids(old).into_iter().zip(ids(&new)).filter(|(old, new)| old != new);
        let changes = differing.map(|((path, old, old_words), (_, new, new_words))| {
            let label = self.fields.find(path).map_or("", |field| field.label).into();
            let (words, impact) = ([old_words, new_words], Impact::Identity);
            Change { path: path.into(), label, old, new, words, impact, ..Change::default() }
        });
        let mut changes = Vec::from_iter(changes);
        changes.shrink_to_fit();
        Group::new(UnitVerdict::OtherModel, edid, new.model, changes)
    }
}

impl Group {
    fn leave_out_accepted(&mut self, order: &Order, baseline: &mut Baseline) {
        let mut changes = std::mem::take(&mut self.changes);
        let found = changes.len();
        changes.retain(|change| !order.agreed.as_ref().is_some_and(|agreed| agreed.covers(change)));
        changes.retain(|change| {
            let value = &json!({ "old": change.old, "new": change.new });
            let scope = Scope::Product { id: &self.product, value };
            !order.sift(scope, vec![self.objection(change)], baseline).passed
        });
        (self.accepted, self.changes) = (found - changes.len(), changes);
    }
}
