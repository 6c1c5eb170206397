//! An agent's accessibility relation as the checker holds it, and the frame conditions on it.
//!
//! The *image* of a position is the set of positions that it is related to. Equal images are
//! interned. A relation is transitive and Euclidean just if all positions in an image have that
//! same image, so the check need only compare the indices of images.

use super::{Attitude, Block, Point};
use crate::model::{Lasso, ModelError, require};
use crate::run::{Interrupt, Run};
use crate::syntax::Name;
use crate::util::bits::Bits;
use crate::util::hash::{Interner, Map};
use smallvec::SmallVec;

/// Numbers the points of all timelines end to end. The number of a point is its *position*.
pub(super) struct Numbering {
    /// The first position of each timeline, and then the number of all positions.
    starts: Vec<usize>,
}

impl Numbering {
    pub(super) fn new(timelines: &[Lasso]) -> Self {
        let mut starts = vec![0];
        let mut count = 0;
        for lasso in timelines {
            count += lasso.states().len();
            starts.push(count);
        }
        Self { starts }
    }

    pub(super) fn count(&self) -> usize {
        self.starts[self.starts.len() - 1]
    }

    fn position(&self, point: &Point) -> usize {
        self.starts[point.timeline] + point.time
    }

    fn point(&self, position: usize) -> Point {
        let timeline = self.starts.partition_point(|&start| start <= position) - 1;
        Point {
            timeline,
            time: position - self.starts[timeline],
        }
    }
}

/// The accessibility relation of one agent.
pub(super) struct Accessibility {
    /// Invariant: each image is sorted.
    pub(super) images: Interner<Vec<usize>>,
    /// Invariant: sorted by position. A position that is not listed is related to itself alone.
    pub(super) listed: Vec<ListedPosition>,
}

/// A position that lies in the `from` of some block.
#[derive(Clone, Copy)]
pub(super) struct ListedPosition {
    pub(super) position: usize,
    /// An index into [`Accessibility::images`].
    pub(super) image: usize,
}

/// Says that a position lies in the `from` of a block.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Membership {
    position: usize,
    block: usize,
}

impl Accessibility {
    /// The union of `blocks`.
    pub(super) fn new(
        blocks: &[Block],
        numbering: &Numbering,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        let mut memberships = Vec::new();
        for (index, block) in blocks.iter().enumerate() {
            run.step(1 + block.from.len())?;
            memberships.extend(block.from.iter().map(|point| Membership {
                position: numbering.position(point),
                block: index,
            }));
        }
        memberships.sort();

        let mut images = Interner::default();
        let mut listed = Vec::new();
        // Positions that lie in the same blocks have the same image, which is worked out once.
        let mut image_by_blocks: Map<SmallVec<[usize; 2]>, usize> = Map::default();
        for same_position in memberships.chunk_by(|a, b| a.position == b.position) {
            let mut steps = 1;
            let add_image = |indices: &SmallVec<[usize; 2]>| {
                let targets = indices.iter().flat_map(|&index| &blocks[index].to);
                let mut image: Vec<usize> = targets.map(|to| numbering.position(to)).collect();
                steps += image.len();
                image.sort_unstable();
                image.dedup();
                images.intern(image)
            };
            let indices = same_position.iter().map(|member| member.block).collect();
            let image = *image_by_blocks.entry(indices).or_insert_with_key(add_image);
            let position = same_position[0].position;
            listed.push(ListedPosition { position, image });
            run.step(steps)?;
        }
        debug_assert!(listed.is_sorted_by(|a, b| a.position < b.position));
        Ok(Self { images, listed })
    }

    pub(super) fn heap_bytes(&self) -> usize {
        let members: usize = self
            .images
            .iter()
            .map(|image| size_of_val(&image[..]))
            .sum();
        members + self.images.heap_bytes() + self.listed.capacity() * size_of::<ListedPosition>()
    }

    /// The index of the image of `position`, if that position is listed.
    pub(super) fn image_of(&self, position: usize) -> Option<usize> {
        // If every position is listed, each stands at its own index.
        if let Some(listed) = self.listed.get(position)
            && listed.position == position
        {
            return Some(listed.image);
        }
        let index = self
            .listed
            .binary_search_by_key(&position, |listed| listed.position)
            .ok()?;
        Some(self.listed[index].image)
    }

    /// For a model in which a position that is not listed is related to nothing.
    pub(super) fn require_every_position_listed(
        &self,
        agent: &Name,
        numbering: &Numbering,
    ) -> Result<(), ModelError> {
        match (0..numbering.count()).find(|&position| self.image_of(position).is_none()) {
            Some(unlisted) => Err(not_serial(agent, numbering.point(unlisted))),
            None => Ok(()),
        }
    }

    /// Checks that the relation is serial, transitive and Euclidean, and for knowledge reflexive.
    pub(super) fn require_frame_conditions(
        &self,
        agent: &Name,
        attitude: Attitude,
        numbering: &Numbering,
    ) -> Result<(), ModelError> {
        let mut checked_images = Bits::empty(self.images.len());
        for &ListedPosition { position, image } in &self.listed {
            let members = &self.images[image];
            if members.is_empty() {
                return Err(not_serial(agent, numbering.point(position)));
            }
            if attitude == Attitude::Knowledge {
                require!(
                    members.binary_search(&position).is_ok(),
                    "the relation of agent {agent} is not reflexive at {}",
                    numbering.point(position)
                );
            }
            let is_unchecked = checked_images.insert(image);
            if is_unchecked && let Some(member) = self.member_with_another_image(image) {
                let property = if self.leads_out_of(member, members) {
                    "transitive"
                } else {
                    "Euclidean"
                };
                let point = numbering.point(position);
                let other = numbering.point(member);
                return Err(ModelError::new(format!(
                    "the relation of agent {agent} is not {property} at {point} and {other}"
                )));
            }
        }
        Ok(())
    }

    /// The first position in `image` whose own image differs from it.
    fn member_with_another_image(&self, image: usize) -> Option<usize> {
        let members = &self.images[image];
        let has_another_image = |&member: &usize| match self.image_of(member) {
            Some(other) => other != image,
            // The member is related to itself alone.
            None => members.len() > 1,
        };
        members.iter().copied().find(has_another_image)
    }

    /// Whether `member`, one of the sorted `members`, is related to a position outside them.
    fn leads_out_of(&self, member: usize, members: &[usize]) -> bool {
        let is_outside = |position| members.binary_search(position).is_err();
        self.image_of(member)
            .is_some_and(|image| self.images[image].iter().any(is_outside))
    }
}

fn not_serial(agent: &Name, point: Point) -> ModelError {
    ModelError::new(format!(
        "the relation of agent {agent} is not serial: {point} is related to no point"
    ))
}
