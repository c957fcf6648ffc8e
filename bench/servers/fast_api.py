"""FastAPI reads no document, so its models are written out, for the measured operations only."""

import os
from typing import Annotated, Literal, Optional, Union

import uvicorn
from fastapi import Depends, FastAPI, HTTPException, Path, Query
from fastapi.security import HTTPBearer
from pydantic import BaseModel, Field, create_model


def model(title, **fields):
    return create_model(title, **{name: (kind, ...) for name, kind in fields.items()})


class NewItem(BaseModel):
    name: str = Field(min_length=1, max_length=100)
    price: float = Field(gt=0)
    category: Literal["books", "home", "sports"]
    in_stock: bool = True
    tags: Optional[list[str]] = None


class Item(NewItem):
    id: int


Goods = model("Goods", kind=Literal["goods"], sku=str, quantity=int)
Work = model("Work", kind=Literal["work"], task=str, hours=float)
Card = model("Card", kind=Literal["card"], last4=str)
Bank = model("Bank", kind=Literal["bank"], iban=str)


class Order(BaseModel):
    id: int
    customer: model("Customer", name=str, city=str)
    payment: Union[Card, Bank] = Field(discriminator="kind")
    lines: list[Annotated[Union[Goods, Work], Field(discriminator="kind")]]


Batch = model("Batch", orders=list[Order])
ITEMS = [
    dict(id=n + 1, name=f"Item number {n + 1}", price=9.5 + n, category=["books", "home", "sports"][n % 3],
         in_stock=n % 2 == 0, tags=["new", "sale"])
    for n in range(20)
]
app = FastAPI()


async def user(credential=Depends(HTTPBearer())):
    if credential.credentials != "secret":
        raise HTTPException(401)
    return "ann"


async def settings():
    return {"region": "north"}


async def session():
    opened = {"is_open": True}
    yield opened
    opened["is_open"] = False


async def plan(opened=Depends(session)):
    return "gold" if opened["is_open"] else "none"


@app.get("/items/{id}", response_model=model("Match", id=int, q=str, limit=int))
async def get_item(id: int = Path(ge=1), q: str = Query(max_length=50), limit: int = Query(20, ge=1, le=100)):
    return {"id": id, "q": q, "limit": limit}


@app.get("/items", response_model=list[Item])
async def list_items():
    return ITEMS


@app.post("/items", response_model=Item, status_code=201)
async def create_item(item: NewItem):
    return {"id": 21, **dict(item)}


@app.post("/batches", response_model=model("Imported", orders=int))
async def import_batch(batch: Batch):
    return {"orders": len(batch.orders)}


@app.get("/profile", response_model=model("Profile", name=str, region=str, plan=str))
async def get_profile(name=Depends(user), own=Depends(settings), level=Depends(plan)):
    return {"name": name, "region": own["region"], "plan": level}


uvicorn.run(app, host="127.0.0.1", port=int(os.environ["PORT"]), log_level="error", access_log=False)
