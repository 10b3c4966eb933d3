"""The least that a Dash page can be: one graph and one trivial callback. Takes a port."""

import sys

import dash
import waitress
from dash import Input, Output, dcc, html

if __name__ == "__main__":
    app = dash.Dash(__name__)
    figure = {"data": [{"y": list(range(175))}]}
    app.layout = html.Div([html.Button("Go", id="go"), html.P(id="echo"), dcc.Graph(figure=figure)])
    app.callback(Output("echo", "children"), Input("go", "n_clicks"))(str)
    server = waitress.create_server(app.server, host="127.0.0.1", port=int(sys.argv[1]))
    print("ready", flush=True)
    server.run()
