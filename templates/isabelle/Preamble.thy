declare [[linarith_neq_limit = 30]]

{{ operators }}
{{ laws }}