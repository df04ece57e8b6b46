[(let) (assume) (property) (assert) (trace) (system) (group)] @fold
