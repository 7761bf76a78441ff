//! The stage `links`, which makes the tables that devices use, and the bundle of all levels.

use std::sync::Arc;

use domc_navigate::{End, Router};
use domc_schemes::levels::{self, StopTrees};
use domc_schemes::mend::RebuildReason;
use domc_schemes::{Numbering, Update};
use domc_tables::{Bundle, Level, LinkId, LinkStep, NODE_LIMIT, Network, NodeId, StopGraph};

use super::memo::{Memo, Same};
use super::numbers::Numbered;
use crate::pipeline::control::run;
use crate::pipeline::stages::{Failure, Product, within_budget};
use crate::pipeline::{Db, Scenes};
use crate::{Model, Node, Stage, Way};

type LevelInputs = (Same<Network>, Same<StopTrees>, Arc<Numbering>, Vec<NodeId>);
/// With how many numbers there are, and the mark that is kept.
type TableInputs = (Vec<LevelInputs>, Vec<LinkStep>, usize, Option<u32>);
/// With the names of the levels and of the links.
type BundleInputs = (Vec<(String, Same<Bundle>)>, Vec<String>, Same<Network>);

#[derive(Default)]
pub(crate) struct Memos {
    tables: Memo<TableInputs, Arc<Network>>,
    bundle: Memo<BundleInputs, (Arc<Router>, Arc<Vec<u8>>)>,
}

/// The bundle of a site with levels or links.
pub(crate) struct Joined<'a> {
    scenes: &'a Scenes,
    model: &'a Model,
    numbered: Numbered,
    pub(crate) router: Arc<Router>,
    pub(crate) bytes: Arc<Vec<u8>>,
}

impl<'a> Joined<'a> {
    pub(crate) fn new(scenes: &'a Scenes, model: &'a Model, old: Option<&Bundle>) -> Product<Self> {
        let numbered = Numbered::new(scenes, model, old)?;
        if numbered.count > NODE_LIMIT {
            return Err(Failure::TooManyNumbers(numbered.count));
        }
        let (old, db) = (old.filter(|_| numbered.update.is_some()), &scenes.levels[0].0);
        let graph = scenes.stop_graph(model, |level, device| numbered.number(level, device))?;
        let network = tables(scenes, model, &numbered, &graph, old.map(Bundle::mark))?;
        let levels =
            model.levels.iter().zip(&numbered.levels).map(|(level, (packed, numbers))| Level {
                name: level.name.clone(),
                bundle: Arc::clone(packed.router.bundle()),
                numbers: numbers.clone(),
            });
        let levels = Vec::from_iter(levels);
        let links =
            Vec::from_iter(model.declared_links.iter().map(|it| it.declaration.name.clone()));
        let named =
            levels.iter().map(|level| (level.name.clone(), Same(Arc::clone(&level.bundle))));
        let inputs = (named.collect(), links.clone(), Same(Arc::clone(&network)));
        let pack = || {
            db.control().log.ran(Stage::Bundle);
            let mut bundle =
                Bundle::of_levels(levels, links, graph, network).map_err(Failure::internal)?;
            if let Some(old) =
                old.filter(|old| old.is_mended() || old.network() != bundle.network())
            {
                let entries = bundle.sizes().entries_mean;
                bundle = bundle.mended_from(old, entries);
            }
            let bytes = Arc::new(bundle.to_bytes());
            Ok((Arc::new(Router::new(bundle)), bytes))
        };
        let (router, bytes) = run(db, Stage::Bundle, || scenes.memos.bundle.get(inputs, pack))?;
        Ok(Self { scenes, model, numbered, router, bytes })
    }

    /// What became of the earlier bundle's nodes, and why tables were not mended.
    pub(crate) fn mending(self) -> (Option<Update>, Option<RebuildReason>) {
        (self.numbered.update, self.numbered.anew)
    }

    /// The route by the tables that keeps off some links, with its hops.
    pub(crate) fn route(
        &self,
        ends: [End<Node>; 2],
        closed: &[usize],
    ) -> Product<(Way, Vec<domc_tables::Hop>)> {
        let (Self { scenes, model, numbered, .. }, bundle) = (self, self.router.bundle());
        let number =
            |node| scenes.device(model, node).map(|(level, it)| numbered.number(level, it));
        let [Some(from), Some(to)] = ends.map(|end| end.try_map(number)) else {
            return Ok(Default::default());
        };
        let router = self.router.without(closed.iter().map(|&link| LinkId(link as u32)));
        let found = run(&scenes.levels[0].0, Stage::Queries, || router.route([from, to], false));
        let Some(path) = found.map_err(Failure::internal)? else { return Ok(Default::default()) };
        let node = |number: NodeId| {
            let (level, own) =
                (bundle.site().level(number).index(), bundle.levels()?.own_number(number));
            Some(scenes.node(model, (level, numbered.levels[level].0.numbering.node(own.0)?)))
        };
        let stops = path.waypoints().iter().map(|waypoint| {
            let end =
                waypoint.node.and_then(node).map_or(End::Position(waypoint.position), End::Node);
            (end, waypoint.link.map(LinkId::index))
        });
        let way = Way { stops: stops.collect(), length: path.length() }.between(ends);
        Ok((way, path.hops(bundle).collect()))
    }
}

fn tables(
    scenes: &Scenes,
    model: &Model,
    numbered: &Numbered,
    graph: &StopGraph,
    mark: Option<u32>,
) -> Product<Arc<Network>> {
    let (trees, (db, plan)) = (scenes.stop_trees()?, &scenes.levels[0]);
    let (mut levels, mut inputs, mut bound) = (Vec::new(), Vec::new(), 1.0_f64);
    for (index, ((packed, numbers), trees)) in numbered.levels.iter().zip(trees).enumerate() {
        let (bundle, numbering) = (packed.router.bundle(), &packed.numbering);
        let (scene, counts_hops) = (scenes.devices(index).scene, model.counts_hops());
        levels.push(levels::Level {
            scene,
            numbering,
            network: bundle.network(),
            trees,
            numbers,
            counts_hops,
        });
        inputs.push((
            Same(bundle.shared_network()),
            Same(Arc::clone(trees)),
            Arc::clone(numbering),
            numbers.clone(),
        ));
        bound = bound.max(bundle.stretch_bound());
    }
    scenes.memos.tables.get((inputs, graph.steps().to_vec(), numbered.count, mark), || {
        db.control().log.ran(Stage::Links);
        within_budget(db, *plan, Stage::Links, |job| {
            let network =
                levels::tables(&levels, graph, (model.params.scheme, bound), numbered.count, job)?;
            Ok(Arc::new(match mark {
                Some(mark) => network.with_mark(mark),
                None => network.marked(),
            }))
        })
    })
}
