//! Networks and criteria.

use crate::handle::{to_c_string, to_i32, to_i32s, Handle};
use crate::{sys, Context, Error, Result};
use std::ffi::CStr;
use std::path::Path;
use std::ptr::null;

/// The kinds of component.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Links.
    Links = 1,
    /// Nodes.
    Nodes = 2,
}

/// A network. Threads may share it, each with its own [`Context`].
pub struct Graph(pub(crate) Handle<sys::netrel_graph>);

impl Graph {
    /// A network whose links join these pairs of node indices.
    pub fn new(context: &mut Context, nodes: usize, links: &[(usize, usize)]) -> Result<Self> {
        let from = to_i32s(links.iter().map(|link| link.0))?;
        let to = to_i32s(links.iter().map(|link| link.1))?;
        let (nodes, count) = (to_i32(nodes)?, to_i32(links.len())?);
        Handle::new(context, sys::netrel_graph_free, |c, graph| unsafe {
            sys::netrel_graph_new(c, nodes, from.as_ptr(), to.as_ptr(), count, graph)
        })
        .map(Graph)
    }

    /// Reads a file in any format that netrel knows.
    pub fn read(context: &mut Context, path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let text = path
            .to_str()
            .ok_or_else(|| Error::argument(format!("{} is not UTF-8", path.display())))?;
        let path = to_c_string(text)?;
        Handle::new(context, sys::netrel_graph_free, |c, graph| unsafe {
            sys::netrel_graph_read(c, path.as_ptr(), sys::NETREL_FORMAT_AUTO, graph)
        })
        .map(Graph)
    }

    /// The number of links or of nodes.
    pub fn count(&self, kind: Kind) -> usize {
        unsafe { sys::netrel_graph_count(self.0.raw, kind as i32) as usize }
    }

    /// The name of a link or node.
    pub fn name(&self, kind: Kind, index: usize) -> Option<&str> {
        let name = unsafe { sys::netrel_graph_name(self.0.raw, kind as i32, to_i32(index).ok()?) };
        (!name.is_null()).then(|| unsafe { CStr::from_ptr(name) }.to_str().ok())?
    }

    /// The index of a link or node, by its name or a label that it alone has.
    pub fn find(&self, context: &mut Context, kind: Kind, name: &str) -> Result<usize> {
        let (name, mut index) = (to_c_string(name)?, 0);
        context.call(|c| unsafe {
            sys::netrel_graph_find(c, self.0.raw, kind as i32, name.as_ptr(), &mut index)
        })?;
        Ok(index as usize)
    }

    /// Sets the probabilities of failing: one for each, or one for all.
    pub fn set_q(&mut self, context: &mut Context, kind: Kind, q: &[f64]) -> Result<()> {
        let length = to_i32(q.len())?;
        context.call(|c| unsafe {
            sys::netrel_graph_set_probabilities(
                c,
                self.0.raw,
                kind as i32,
                null(),
                null(),
                q.as_ptr(),
                length,
            )
        })
    }
}

/// When a network counts as UP.
pub struct Criterion(pub(crate) Handle<sys::netrel_criterion>);

impl Criterion {
    /// These nodes are connected; none means all nodes.
    pub fn connected(context: &mut Context, terminals: &[usize]) -> Result<Self> {
        let nodes = to_i32s(terminals.iter().copied())?;
        let length = to_i32(nodes.len())?;
        let handle = Handle::new(context, sys::netrel_criterion_free, |c, criterion| unsafe {
            sys::netrel_criterion_new(c, sys::NETREL_RULE_CONNECTED, criterion)
        })?;
        context.call(|c| unsafe {
            sys::netrel_criterion_set_terminals(c, handle.raw, nodes.as_ptr(), length)
        })?;
        Ok(Criterion(handle))
    }
}
